package dev.toolguardrails.langchain4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;

/** An MCP server on standard input and output that checks nothing and logs each call to a file. */
final class NotesServer {
  static final String SAVE_SCHEMA =
      """
      {"type":"object","required":["text"],"properties":{"text":{"type":"string","minLength":3},\
      "folder":{"oneOf":[{"type":"string"},{"type":"integer"}]}}}""";

  /**
   * A schema, a value that it takes, and one that it and its conversion refuse, if there is one.
   */
  record Shape(String schema, String valid, String invalid) {
    Shape(String schema, String valid) {
      this(schema, valid, null);
    }
  }

  /** Each is the required field {@code v} of a tool of its own. Quotes are written single. */
  static final List<Shape> SHAPES =
      List.of(
          new Shape("{'type':'object','additionalProperties':{'type':'string'}}", "{'a':'b'}", "7"),
          new Shape("{'type':'object','additionalProperties':{}}", "{'a':1}", "[]"),
          new Shape("{'type':'object','additionalProperties':true}", "{'a':1}", "'a'"),
          new Shape(
              "{'type':'object','patternProperties':{'^a':{}},'additionalProperties':false}",
              "{'a':1}"),
          new Shape("{}", "'text'"),
          new Shape("{}", "null"),
          new Shape("true", "[1]"),
          new Shape("{'description':'anything'}", "7"),
          new Shape("{'const':'fixed'}", "'fixed'"),
          new Shape("{'enum':['a',1]}", "1"),
          new Shape("{'allOf':[{'type':'string'}]}", "'a'"),
          new Shape("{'oneOf':[{'type':'string'},{'type':'integer'}]}", "7"),
          new Shape("{'not':{'type':'object'}}", "true"),
          new Shape("{'type':'array','items':{}}", "[1,'a']", "'a'"),
          new Shape(
              "{'type':'array','items':[{'type':'string'},{'type':'integer'}]}", "['a',1]", "{}"),
          new Shape("{'anyOf':[{'const':'a'},{'const':'b'}]}", "'b'"),
          new Shape("{'type':['string','null']}", "null", "7"),
          new Shape("{'type':['object','null'],'properties':{'a':{'type':'integer'}}}", "{'a':1}"),
          new Shape(
              "{'type':'object','properties':{'a':{'const':1},'b':{'type':'integer'}}}",
              "{'a':1,'b':2}",
              "{'b':'x'}"),
          new Shape(
              "{'properties':{'a':{}},'required':['b'],'allOf':[{'properties':{'b':{},'c':{}}}]}",
              "{'b':1,'c':2}",
              "{'a':1}"),
          new Shape(
              "{'type':'object','properties':{'a':{}},'additionalProperties':false}",
              "{'a':1}",
              "{'b':1}"),
          new Shape("{'$ref':'#/$defs/kind'}", "'a'"),
          new Shape("{'$ref':'#/properties/count'}", "1", "'x'"),
          new Shape("{'$ref':'#/$defs/kind/oneOf/0'}", "'a'"));

  private NotesServer() {}

  public static void main(String[] args) throws IOException {
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      JsonNode request = Json.parse(line);
      if (request.has("id")) {
        System.out.printf(
            "{\"jsonrpc\":\"2.0\",\"id\":%s,\"result\":%s}%n",
            request.get("id"), result(request, Path.of(args[0])));
      }
    }
  }

  private static String shapes() {
    String tool =
        """
        {'name':'shape%d','inputSchema':{'type':'object','required':['v'],\
        'properties':{'v':%s,'count':{'type':'integer'}},'$defs':{'kind':{'oneOf':[{'const':'a'}]}}}}""";
    return IntStream.range(0, SHAPES.size())
        .mapToObj(i -> tool.formatted(i, SHAPES.get(i).schema()).replace('\'', '"'))
        .collect(joining(","));
  }

  private static String result(JsonNode request, Path log) throws IOException {
    return switch (request.path("method").asText()) {
      case "initialize" ->
          """
          {"protocolVersion":%s,"capabilities":{"tools":{}},"serverInfo":{"name":"notes","version":"1"}}"""
              .formatted(request.at("/params/protocolVersion"));
      case "tools/list" ->
          """
          {"tools":[{"name":"save","inputSchema":%s},\
          {"name":"list","inputSchema":{"type":"object"},"annotations":{"readOnlyHint":true,"idempotentHint":true}},\
          {"name":"label","inputSchema":{"type":"object","additionalProperties":{"type":"string"}}},%s,\
          {"name":"wipe","inputSchema":{"type":"object"},"annotations":{"destructiveHint":true}}]}"""
              .formatted(SAVE_SCHEMA, shapes());
      case "tools/call" -> {
        Files.writeString(
            log,
            request.at("/params/name").asText() + " " + request.at("/params/arguments") + "\n",
            StandardOpenOption.APPEND);
        yield "{\"content\":[{\"type\":\"text\",\"text\":\"ok\"}]}";
      }
      default -> "{}";
    };
  }
}
