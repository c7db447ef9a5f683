package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolguardrails.cli.json.JsonRecords;
import dev.toolguardrails.cli.recording.Recording;
import dev.toolguardrails.internal.text.TextFiles;
import dev.toolguardrails.schema.ToolSet;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Reads definitions from a list of tools, or from a recording that carries some. */
final class ToolFiles {
  private ToolFiles() {}

  static ToolSet read(Path file) throws IOException {
    String text = TextFiles.read(file);
    try {
      ToolSet listed = ToolSet.parse(text);
      // Spans have names too, and would pass for tools that have no schema.
      boolean sure =
          listed.definitions().stream().noneMatch(tool -> tool.inputSchema().equals("{}"));
      return sure ? listed : carried(text).filter(found -> !isPartOf(found, listed)).orElse(listed);
    } catch (IllegalArgumentException e) {
      return carried(text).orElseThrow(() -> new IOException(file + ": " + e.getMessage(), e));
    }
  }

  private static boolean isPartOf(ToolSet some, ToolSet all) {
    return all.definitions().containsAll(some.definitions());
  }

  private static Optional<ToolSet> carried(String text) {
    try (JsonRecords records =
        JsonRecords.open("-", new ByteArrayInputStream(text.getBytes(UTF_8)))) {
      Recording recording = new Recording(records);
      recording.read(calls -> {});
      return Optional.of(recording.tools()).filter(tools -> !tools.definitions().isEmpty());
    } catch (IOException noRecording) {
      return Optional.empty();
    }
  }
}
