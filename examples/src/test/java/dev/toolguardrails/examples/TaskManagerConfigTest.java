package dev.toolguardrails.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TaskManagerConfigTest {
  private final Guardrails guard;

  TaskManagerConfigTest() throws IOException {
    guard = GuardrailsConfig.read(Path.of("config/task-manager.yaml")).build();
  }

  @Test
  void aFullUpdateRunsWithoutAdvice() {
    Decision decision = update("files_modified", Collections.nCopies(100, "src/Todo.java"));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource
  void aPoorUpdateRunsWithAdvice(String field, Object value) {
    Decision decision = update(field, value);

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.warnings()).singleElement().asString().contains(field);
  }

  static Stream<Arguments> aPoorUpdateRunsWithAdvice() {
    return Stream.of(
        Arguments.of("work_notes", ""),
        Arguments.of("work_notes", "a b c d e"),
        Arguments.of("work_notes", "Refactored everything"),
        Arguments.of("work_notes", "The details are TBD for now"),
        Arguments.of("work_notes", "word ".repeat(200) + "x"),
        Arguments.of("progress_made", "x".repeat(9)),
        Arguments.of("progress_made", "x".repeat(501)),
        Arguments.of("files_modified", List.of("src/a", "../b")),
        Arguments.of("files_modified", List.of("/etc/hosts")),
        Arguments.of("files_modified", Collections.nCopies(101, "a")),
        Arguments.of("mood", "good"));
  }

  @Test
  void aFullCompletionRuns() {
    assertThat(complete("patterns_identified", Map.of("retry", "with jitter")).isAllowed())
        .isTrue();
  }

  @ParameterizedTest
  @MethodSource
  void aPoorCompletionIsBlocked(String field, Object value) {
    Decision decision = complete(field, value);

    assertThat(decision.outcome()).isEqualTo(Outcome.RETRY);
    assertThat(decision.violations()).extracting(Violation::path).containsOnly("/" + field);
  }

  static Stream<Arguments> aPoorCompletionIsBlocked() {
    return Stream.of(
        Arguments.of("completion_summary", " "),
        Arguments.of("completion_summary", "It is all done now."),
        Arguments.of("completion_summary", "Implemented everything as requested"),
        Arguments.of("completion_summary", "word ".repeat(400) + "x"),
        Arguments.of("testing_notes", "x".repeat(9)),
        Arguments.of("testing_notes", "x".repeat(1001)),
        Arguments.of("patterns_identified", List.of("retry")),
        Arguments.of("work_notes", "These belong to an update"));
  }

  @Test
  void aContextUpdateWithoutDataIsOnlyLogged() {
    Decision decision =
        guard.check(
            ToolCall.of("manage_context", Map.of("action", "update", "propagate_changes", true)));

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.warnings()).isEmpty();
    assertThat(decision.violations()).extracting(Violation::path).containsExactly("/data");
  }

  private Decision update(String field, Object value) {
    return check(
        Map.of(
            "action", "update",
            "work_notes", "Traced the leak to the cache",
            "progress_made", "The cause is known",
            "blockers", List.of("No test data")),
        field,
        value);
  }

  private Decision complete(String field, Object value) {
    return check(
        Map.of(
            "action", "complete",
            "completion_summary", "Bounded the cache and added a test",
            "testing_notes", "Ran the whole suite",
            "files_created", List.of("src/CacheTest.java")),
        field,
        value);
  }

  private Decision check(Map<String, Object> good, String field, Object value) {
    Map<String, Object> arguments = new HashMap<>(good);
    arguments.put("task_id", "T-1");
    arguments.put(field, value);
    return guard.check(ToolCall.of("manage_task", arguments));
  }
}
