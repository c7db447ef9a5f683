package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Takes the hook through its usual paths, so that a JVM can archive the classes they load. With
 * that archive, the hook starts several times faster.
 */
final class HookRehearsal {
  private static final String TOOLS =
      """
      [{"name": "send", "inputSchema": {"type": "object", "required": ["to"], "properties": {
        "to": {"type": "string", "pattern": "^\\\\S+@[a-z.]+$", "format": "email"},
        "copies": {"type": "integer", "minimum": 1},
        "tags": {"type": "array", "items": {"enum": ["a", "b"]}},
        "note": {"anyOf": [{"$ref": "#/$defs/text"}, {"type": "null"}]}},
        "$defs": {"text": {"type": "string", "maxLength": 10}}}}]
      """;

  private static final String CONFIG =
      """
      version: 1
      packs: [native]
      tools:
        Bash:
          required: [command]
          example: {command: ls -l}
          fields:
            command: {type: string, minLength: 2}
        note:
          level: warning
          actions:
            add:
              fields:
                text: {type: string, minWords: 3}
      policy:
        deny: ["*_secret"]
        budgets:
          - {calls: 100}
        requireApproval: {tools: [deploy]}
      audit:
        file: audit.jsonl
      """;

  private static final Map<String, List<String>> CALLS =
      Map.of(
          "Write",
              List.of("{\"file_path\":\"/a\",\"content\":\"Enough text.\"}", "{\"content\":\"\"}"),
          "write_local_file", List.of("{}"),
          "mcp__mail__send",
              List.of(
                  "{\"to\":\"a@b.c\",\"copies\":\"2\"}",
                  "{\"to\":\"a\",\"tgas\":[1.5],\"note\":[]}"),
          "mcp__composio__COMPOSIO_MULTI_EXECUTE_TOOL",
              List.of("{\"tools\":[{\"tool_slug\":\"GMAIL_SEND_EMAIL\",\"arguments\":{}}]}"),
          "note", List.of("{\"action\":\"add\",\"text\":\"short\"}"),
          "read_secret", List.of("{}"),
          "deploy", List.of("{}"));

  private HookRehearsal() {}

  /** Rehearses in the empty folder that the argument names. */
  public static void main(String[] args) throws IOException {
    StandardErrorLog.install();
    Streams.standard().flush();
    rehearse(Path.of(args[0]));
  }

  static void rehearse(Path folder) throws IOException {
    String tools = Files.writeString(folder.resolve("tools.json"), TOOLS).toString();
    String config = Files.writeString(folder.resolve("config.yaml"), CONFIG).toString();
    CALLS.forEach(
        (tool, inputs) -> {
          for (String input : inputs) {
            hook(
                tool,
                input,
                "hook",
                "--tools",
                tools,
                "--config",
                config,
                "--pack",
                "composio",
                "--repair");
          }
        });
  }

  private static void hook(String tool, String input, String... args) {
    String event =
        "{\"session_id\":\"s\",\"tool_name\":\"" + tool + "\",\"tool_input\":" + input + "}";
    InputStream in = new ByteArrayInputStream(event.getBytes(UTF_8));
    if (Main.run(Streams.of(in, OutputStream.nullOutputStream(), System.err), args)
        != ExitStatus.OK) {
      throw new IllegalStateException("the hook failed on " + tool);
    }
  }
}
