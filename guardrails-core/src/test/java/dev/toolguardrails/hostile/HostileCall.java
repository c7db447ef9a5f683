package dev.toolguardrails.hostile;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.Collections;
import java.util.function.Supplier;

/**
 * A call that is built only when it runs, since it may fill much of the heap.
 *
 * @param unrepaired ALLOW, or the code of the first violation
 * @param repaired the same for a guard that repairs
 */
record HostileCall(
    String title, String schema, Supplier<ToolCall> call, String unrepaired, String repaired) {
  static final String TOOL = "store";
  static final String BATCH = "batch";
  private static final int LONGEST_MESSAGE = 4_000;

  HostileCall(String title, String schema, Supplier<ToolCall> call, String expected) {
    this(title, schema, call, expected, expected);
  }

  /** A call whose one field, {@code v}, has the given schema and value. */
  static HostileCall ofValue(String title, String schema, Supplier<String> value, String expected) {
    return ofArguments(
        title,
        "{\"properties\":{\"v\":" + schema + "}}",
        () -> "{\"v\":" + value.get() + "}",
        expected);
  }

  static HostileCall ofArguments(
      String title, String schema, Supplier<String> text, String expected) {
    return new HostileCall(title, schema, () -> ToolCall.of(TOOL, text.get()), expected);
  }

  /** A batch of calls that all have these arguments. */
  static HostileCall ofBatch(
      String title, String schema, int calls, Supplier<String> text, String expected) {
    Supplier<String> each = () -> "{\"name\":\"" + TOOL + "\",\"arguments\":" + text.get() + "}";
    return new HostileCall(
        title,
        schema,
        () ->
            ToolCall.of(
                BATCH,
                "{\"calls\":[" + String.join(",", Collections.nCopies(calls, each.get())) + "]}"),
        expected);
  }

  HostileCall repairedTo(String verdict) {
    return new HostileCall(title, schema, call, unrepaired, verdict);
  }

  String expected(Setup setup) {
    return setup == Setup.DEFAULT ? unrepaired : repaired;
  }

  String verdict(Setup setup) {
    Guardrails guard =
        setup
            .guard()
            .tools(ToolSet.of(ToolDefinition.of(TOOL, schema), ToolDefinition.named(BATCH).build()))
            .schema(ToolSchema.named(BATCH).carriesCalls("calls[]", "name", "arguments").build())
            .build();
    Decision decision = guard.check(call.get().toBuilder().runId("run").build());
    if (decision.isAllowed()) {
      return "ALLOW";
    }
    int length = decision.systemMessage().length();
    return length > LONGEST_MESSAGE
        ? "a message of " + length + " characters"
        : decision.violations().get(0).code().name();
  }

  String line(Setup setup, String verdict) {
    return title + " | " + setup + " | " + verdict;
  }

  @Override
  public String toString() {
    return title;
  }
}
