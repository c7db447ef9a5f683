package dev.toolguardrails.langchain4j;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** An MCP server on standard input and output that checks nothing and logs each call to a file. */
final class NotesServer {
  static final String SAVE_SCHEMA =
      """
      {"type":"object","required":["text"],"properties":{"text":{"type":"string","minLength":3},\
      "folder":{"oneOf":[{"type":"string"},{"type":"integer"}]}}}""";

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

  private static String result(JsonNode request, Path log) throws IOException {
    return switch (request.path("method").asText()) {
      case "initialize" ->
          """
          {"protocolVersion":%s,"capabilities":{"tools":{}},"serverInfo":{"name":"notes","version":"1"}}"""
              .formatted(request.at("/params/protocolVersion"));
      case "tools/list" ->
          """
          {"tools":[{"name":"save","inputSchema":%s},\
          {"name":"list","inputSchema":{"type":"object"},"annotations":{"readOnlyHint":true}},\
          {"name":"wipe","inputSchema":{"type":"object"},"annotations":{"destructiveHint":true}}]}"""
              .formatted(SAVE_SCHEMA);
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
