package dev.toolguardrails.examples.demo;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import java.util.List;

/** What the user asks for, and the scripted model's wrong and right call for it. */
record Task(String message, ToolExecutionRequest mistake, ToolExecutionRequest correction) {
  static final List<Task> ALL =
      List.of(
          new Task(
              "Email team@example.com that the release moves to Friday.",
              call("send_email", "{\"to\":\"team@example.com\",\"subject\":\"Release\"}"),
              call(
                  "send_email",
                  "{\"to\":\"team@example.com\",\"subject\":\"Release\",\"body\":\"It moves to Friday.\"}")),
          new Task(
              "Rewrite plan.txt to say that we release on Friday.",
              call("write", "{\"file_path\":\"plan.txt\",\"content\":\"\"}"),
              call("write", "{\"file_path\":\"plan.txt\",\"content\":\"Release on Friday.\"}")),
          new Task(
              "Save a reminder to tag the release in todo.txt.",
              call("write_local_file", "{\"path\":\"todo.txt\",\"content\":\"Tag the release.\"}"),
              call("write", "{\"file_path\":\"todo.txt\",\"content\":\"Tag the release.\"}")));

  private static ToolExecutionRequest call(String tool, String arguments) {
    return ToolExecutionRequest.builder().name(tool).arguments(arguments).build();
  }
}
