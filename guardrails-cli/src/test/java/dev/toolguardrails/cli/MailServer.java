package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Map;

/** A stdio MCP server that checks nothing: it echoes each call, and ends with status 7. */
final class MailServer {
  private MailServer() {}

  public static void main(String[] args) throws IOException {
    System.err.println(
        "started with "
            + List.of(args)
            + " "
            + System.getenv("MAIL_FROM")
            + " "
            + System.getenv("LC_ALL"));
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      JsonNode request = Json.parse(line);
      Object result =
          request.get("method").asText().equals("tools/list")
              ? Map.of("tools", List.of(Json.parse(Run.MAIL_TOOL)))
              : Map.of(
                  "content",
                  List.of(
                      Map.of("type", "text", "text", "sent " + request.at("/params/arguments"))));
      System.out.println(
          Json.write(Map.of("jsonrpc", "2.0", "id", request.get("id"), "result", result)));
    }
    System.exit(7);
  }
}
