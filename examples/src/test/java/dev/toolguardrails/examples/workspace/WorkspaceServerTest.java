package dev.toolguardrails.examples.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(240)
class WorkspaceServerTest {
  private static final String CONFIG = "config/workspace-server.yaml";
  private static final Map<String, Object> NOTE =
      Map.of("path", "notes.txt", "plan", WorkspaceClient.PLAN, "content", "Hi");

  @TempDir private Path parent;

  @Test
  void anEditorWritesOnlyWithValidArgumentsAndOnlyInside() throws IOException {
    Path folder = Files.createDirectory(parent.resolve("workspace"));
    Files.createSymbolicLink(
        folder.resolve("link"), Files.writeString(parent.resolve("outside.txt"), "private"));
    try (WorkspaceClient client = new WorkspaceClient(CONFIG, "editor")) {
      assertThat(client.call("begin_session", Map.of("workspace_root", "relative")))
          .startsWith("isError: ")
          .contains("Invalid begin_session call.", "absolute path");
      assertThat(client.call("begin_session", Map.of("workspace_root", folder.toString())))
          .isEqualTo("The session has begun.");
      assertThat(
              client.call(
                  "write_file", Map.of("path", "notes.txt", "plan", "mine", "content", "Hi")))
          .contains("Invalid write_file call.", "SHA-256 of the approved plan");
      assertThat(folder.resolve("notes.txt")).doesNotExist();

      assertThat(client.call("write_file", NOTE)).isEqualTo("Wrote 2 characters.");
      assertThat(client.call("read_file", Map.of("path", "notes.txt"))).isEqualTo("Hi");
      assertThat(
              Stream.of("../outside.txt", "link")
                  .map(path -> client.call("read_file", Map.of("path", path))))
          .allMatch(text -> text.endsWith("the path is outside the workspace"));
    }
  }

  @Test
  void withoutTheScopeNothingIsWritten() {
    try (WorkspaceClient client = new WorkspaceClient(CONFIG)) {
      client.call("begin_session", Map.of("workspace_root", parent.toString()));

      assertThat(client.call("write_file", NOTE))
          .startsWith("isError: ")
          .contains("a scope that you do not hold: editor");
      assertThat(parent).isEmptyDirectory();
    }
  }
}
