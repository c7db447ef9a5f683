package dev.toolguardrails.examples.demo;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.service.tool.ToolExecution;
import java.io.PrintStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints a conversation, with the side effects of each call as read back from the disk. */
final class Transcript {
  private final PrintStream out;
  private final Workspace workspace;
  private Map<String, String> files;

  Transcript(PrintStream out, Workspace workspace) {
    this.out = out;
    this.workspace = workspace;
    this.files = workspace.files();
  }

  /** Keeps a model's text from steering the terminal. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", " ");
  }

  void start(String title) {
    out.printf("%n=== %s ===%n%nFiles in %s:%n", title, workspace.root());
    listFiles();
  }

  void user(String message) {
    out.printf("%nUser: %s%n", message);
  }

  void proposed(ToolExecutionRequest call) {
    row("proposed", call.name() + " " + call.arguments());
  }

  void answered(ToolExecution execution) {
    Map<String, String> before = files;
    files = workspace.files();
    if (files.equals(before)) {
      row("effect", "none");
    }
    files.forEach(
        (path, content) -> {
          if (!content.equals(before.get(path))) {
            row("effect", (before.containsKey(path) ? "overwrote " : "created ") + describe(path));
          }
        });
    row("told", execution.result());
  }

  void reply(@Nullable String text) {
    row("model", requireNonNullElse(text, ""));
  }

  void crashed(RuntimeException error) {
    row("threw", error.getClass().getSimpleName() + ": " + error.getMessage());
  }

  void end() {
    out.printf("%nFiles at the end:%n");
    listFiles();
  }

  private void listFiles() {
    files.keySet().forEach(path -> out.println("  " + printable(describe(path))));
  }

  private String describe(String path) {
    return path + ": " + TextNode.valueOf(files.get(path));
  }

  private void row(String label, String text) {
    String rowLabel = label;
    for (String line : printable(text).split("\n", -1)) {
      out.printf("  %-8s %s%n", rowLabel, line);
      rowLabel = "";
    }
  }
}
