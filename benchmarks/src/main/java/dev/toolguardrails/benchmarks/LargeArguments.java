package dev.toolguardrails.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A valid call of 1 MB: one long text with escapes, or many small objects. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@State(Scope.Benchmark)
public class LargeArguments {
  private static final int SIZE = 1_000_000;
  private static final String SCHEMA =
      """
      {"type": "object", "properties": {
        "content": {"type": "string", "minLength": 1, "maxLength": 2000000},
        "rows": {"type": "array", "items": {"type": "object", "required": ["sku", "quantity"],
          "properties": {"sku": {"type": "string"}, "quantity": {"type": "integer", "minimum": 1}}}}}}
      """;

  private final Guardrails guard =
      Guardrails.builder().tools(ToolSet.of(ToolDefinition.of("save", SCHEMA))).build();
  private final String text =
      filled("{\"content\":\"", "    System.out.println(\\\"a line of code\\\");\\n", "\"}");
  private final String rows =
      filled(
          "{\"rows\":[",
          "{\"sku\":\"A-100\",\"quantity\":12},",
          "{\"sku\":\"B\",\"quantity\":1}]}");

  @Setup
  public void verify() {
    if (!checkText().isAllowed() || !checkRows().isAllowed()) {
      throw new IllegalStateException("a valid call was blocked");
    }
  }

  @Benchmark
  public Decision checkText() {
    return guard.check(ToolCall.of("save", text));
  }

  @Benchmark
  public JsonNode readText() {
    return ValidCalls.parse(text);
  }

  @Benchmark
  public Decision checkRows() {
    return guard.check(ToolCall.of("save", rows));
  }

  @Benchmark
  public JsonNode readRows() {
    return ValidCalls.parse(rows);
  }

  private static String filled(String start, String piece, String end) {
    return start + piece.repeat(SIZE / piece.length()) + end;
  }
}
