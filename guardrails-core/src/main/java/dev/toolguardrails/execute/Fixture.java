package dev.toolguardrails.execute;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.internal.json.Json;
import java.util.List;
import java.util.stream.Stream;

/** A call as it is recorded, and what it was answered each time. */
record Fixture(Key key, JsonNode arguments, List<Answer> answers) {
  /**
   * What a call is found by.
   *
   * @param version empty if the contract declares none
   */
  record Key(String tool, String version, String argumentsHash) {}

  /** An output, or the message of a {@link ToolException} as its text. */
  record Answer(Status status, ToolOutput output) {
    ToolOutput give() {
      if (status != Status.OK) {
        throw new ToolException(status, output.text());
      }
      return output;
    }
  }

  static Fixture of(String tool, String version, JsonNode arguments, List<Answer> answers) {
    return new Fixture(
        new Key(tool, version, Json.hash(arguments)), arguments, List.copyOf(answers));
  }

  /** The call, not yet answered. */
  static Fixture of(ToolInvocation invocation) {
    return of(
        invocation.call().name(),
        invocation.contract().version().orElse(""),
        invocation.secrets().mask(argumentsOf(invocation)),
        List.of());
  }

  /** An idempotency key is new in each run, so it is left out. */
  static ObjectNode argumentsOf(ToolInvocation invocation) {
    ObjectNode arguments = invocation.arguments();
    invocation.contract().idempotencyKeyField().ifPresent(arguments::remove);
    return arguments;
  }

  Fixture plus(Answer answer) {
    return new Fixture(key, arguments, Stream.concat(answers.stream(), Stream.of(answer)).toList());
  }
}
