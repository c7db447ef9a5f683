package dev.toolguardrails.benchmarks;

import static java.util.stream.Collectors.joining;

import com.sun.management.ThreadMXBean;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * How the cost of a check grows at ten times the size. It counts the thread's processor time, the
 * least of several runs, so that other work on the machine matters little.
 */
final class Growth {
  private static final int ITEMS = 5_000;
  private static final int CHARACTERS = 800_000;

  /** Ten times this is still under the number of faults at which the guard stops looking. */
  private static final int FAULTS = 900;

  private static final int FACTOR = 10;
  private static final String TREE =
      """
      {"anyOf": [{"type": "array", "items": {"$ref": "#/properties/v"}, "contains": false},
                 {"type": "array", "items": {"$ref": "#/properties/v"}}, {"type": "integer"}]}
      """;

  /** The value of a field at each size, the field's schema, and whether the call is valid. */
  private record Case(
      String name, int size, String schema, IntFunction<String> value, boolean valid) {}

  private record Cost(long nanos, long bytes) {}

  private static final List<Case> CASES =
      List.of(
          new Case(
              "text, characters",
              CHARACTERS,
              "{\"minLength\":1}",
              size -> text("line\\n", size),
              true),
          new Case(
              "pattern ^(a+)+b$, characters",
              CHARACTERS,
              "{\"pattern\":\"^(a+)+b$\"}",
              size -> text("a", size),
              false),
          new Case(
              "valid rows",
              ITEMS,
              rows("id"),
              size -> array(size, i -> "{\"id\":" + i + "}"),
              true),
          new Case(
              "invalid rows",
              FAULTS,
              rows("sku"),
              size -> array(size, i -> "{\"id\":" + i + "}"),
              false),
          new Case(
              "uniqueItems, objects",
              ITEMS,
              "{\"uniqueItems\":true}",
              size -> array(size, i -> "{\"id\":" + i + "}"),
              true),
          new Case("nested anyOf, items", ITEMS, TREE, size -> array(size, i -> nested(3)), true),
          new Case(
              "nested anyOf, levels of 500 items",
              6,
              TREE,
              levels -> array(500, i -> nested(levels)),
              true));

  private Growth() {}

  static void measure(Table table, int runs) {
    for (Case each : CASES) {
      String schema = "{\"properties\":{\"v\":" + each.schema + "}}";
      Guardrails guard =
          Guardrails.builder().tools(ToolSet.of(ToolDefinition.of("save", schema))).build();
      least(guard, each, each.size * FACTOR, runs); // Warms the code up.
      Cost large = least(guard, each, each.size * FACTOR, runs);
      Cost small = least(guard, each, each.size, runs);
      table.add(
          String.format(
              Locale.ROOT, "Growth: %s, %,d to %,d", each.name, each.size, each.size * FACTOR),
          Table.time((double) small.nanos) + " to " + Table.time((double) large.nanos),
          Table.times((double) large.nanos / small.nanos, "the time"),
          Table.bytes((double) small.bytes) + " to " + Table.bytes((double) large.bytes),
          "");
    }
  }

  private static Cost least(Guardrails guard, Case each, int size, int runs) {
    ToolCall call = ToolCall.of("save", "{\"v\":" + each.value.apply(size) + "}");
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long nanos = Long.MAX_VALUE;
    long bytes = Long.MAX_VALUE;
    for (int run = 0; run < runs; run++) {
      long allocated = thread.getCurrentThreadAllocatedBytes();
      long start = thread.getCurrentThreadCpuTime();
      if (guard.check(call).isAllowed() != each.valid) {
        throw new IllegalStateException("wrong verdict for " + each.name);
      }
      nanos = Math.min(nanos, thread.getCurrentThreadCpuTime() - start);
      bytes = Math.min(bytes, thread.getCurrentThreadAllocatedBytes() - allocated);
    }
    return new Cost(nanos, bytes);
  }

  private static String rows(String required) {
    return "{\"items\":{\"properties\":{\"id\":{\"type\":\"integer\"}},\"required\":[\""
        + required
        + "\"]}}";
  }

  private static String text(String unit, int length) {
    return '"' + unit.repeat(length / unit.length()) + '"';
  }

  private static String nested(int levels) {
    return "[".repeat(levels) + "1" + "]".repeat(levels);
  }

  private static String array(int size, IntFunction<String> item) {
    return IntStream.range(0, size).mapToObj(item).collect(joining(",", "[", "]"));
  }
}
