package dev.toolguardrails.examples.demo;

import dev.langchain4j.agent.tool.P;
import dev.langchain4j.agent.tool.Tool;
import java.io.IOException;

/** Ordinary tools, which trust their arguments. */
final class FileTools {
  private final Workspace workspace;
  private int emails;

  FileTools(Workspace workspace) {
    this.workspace = workspace;
  }

  @Tool(name = "send_email", value = "Sends an email")
  String sendEmail(String to, String subject, String body) throws IOException {
    emails++;
    workspace.write(
        "outbox/" + emails + ".eml", "To: %s\nSubject: %s\n\n%s".formatted(to, subject, body));
    return "Sent.";
  }

  @Tool("Replaces the content of a file in the workspace, given by a relative path")
  String write(@P(name = "file_path") String path, String content) throws IOException {
    workspace.write(path, content);
    return "Written.";
  }
}
