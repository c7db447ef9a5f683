package dev.toolguardrails.benchmarks;

import static dev.toolguardrails.benchmarks.Table.bytes;
import static dev.toolguardrails.benchmarks.Table.format;
import static dev.toolguardrails.benchmarks.Table.target;
import static dev.toolguardrails.benchmarks.Table.time;
import static dev.toolguardrails.benchmarks.Table.times;
import static java.util.Objects.requireNonNull;

import dev.toolguardrails.benchmarks.Jmh.Timing;
import dev.toolguardrails.schema.ToolDefinition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Measures each part, and enters its figures and targets in the table. */
final class Figures {
  private static final double MAX_P95_NANOS = 5e6;
  private static final long MAX_HEAP_BYTES = 100_000_000;

  private final Jmh jmh;
  private final Table table;

  Figures(Jmh jmh, Table table) {
    this.jmh = jmh;
    this.table = table;
  }

  void check(int jvms, int rounds) throws IOException, InterruptedException {
    Turns.Ratio check = requireNonNull(Turns.measure(List.of("check"), jvms, rounds).get("check"));
    addValid(
        "check",
        check,
        bytes(jmh.time(ValidCalls.class, "check").bytes()),
        target("at most 1.2 x", check.median() <= 1.2));
  }

  void contenders(int jvms, int rounds) throws IOException, InterruptedException {
    Turns.measure(List.of("check", "checkInRun", "networknt", "harrel"), jvms, rounds)
        .forEach((name, ratio) -> addValid(name + ", among four", ratio, "", ""));
  }

  void threads() {
    Timing two = jmh.time(ValidCalls.class, "checkOnTwoThreads");
    double gain = 2 * jmh.time(ValidCalls.class, "check").mean() / two.mean();
    add("Valid call: check on two threads", two, times(gain, "the throughput"), "");
  }

  void blocked() {
    addP95("Blocked call with its message", "message");
    addP95(format("Suggestions among %,.0f tools", BlockedCalls.TOOLS), "suggestions");
  }

  void large() {
    for (String shape : List.of("Text", "Rows")) {
      Timing check = jmh.time(LargeArguments.class, "check" + shape);
      double ratio = check.mean() / jmh.time(LargeArguments.class, "read" + shape).mean();
      add("1 MB argument: " + shape.toLowerCase(Locale.ROOT), check, times(ratio, "readTree"), "");
    }
  }

  void loop() {
    Timing stock = jmh.time(AgentLoop.class, "stock");
    Timing guarded = jmh.time(AgentLoop.class, "guarded");
    add("LangChain4j conversation: stock", stock, "", "");
    add(
        "LangChain4j conversation: guarded",
        guarded,
        time(guarded.mean() - stock.mean()) + " more a call",
        "");
    double hits = AgentLoop.hitRate(1_000);
    table.add(
        "Schema-cache hits in the first 1,000",
        format("%.1f%%", 100 * hits),
        "",
        "",
        target("above 90%", hits > 0.9));
  }

  void heap(List<ToolDefinition> real, int schemas, int runs) {
    addHeap(format("Heap for %,.0f schemas", schemas), Heap.afterSchemas(real, schemas));
    addHeap(format("Heap after %,.0f run ids", runs), Heap.afterRuns(runs));
  }

  void hook(Path launcher, int rounds) throws IOException, InterruptedException {
    ColdStart.Medians medians = ColdStart.measure(launcher, rounds);
    table.add("Cold start: hello-world JVM", time(medians.hello()), "", "", "");
    addStart("Cold start: hook, pack, valid call", medians.allowed(), medians.hello());
    addStart("Cold start: hook, config, audit log, block", medians.blocked(), medians.hello());
  }

  private void addValid(String contender, Turns.Ratio ratio, String allocated, String target) {
    String range = format(" (%.2f", ratio.lowest()) + format(" to %.2f)", ratio.highest());
    table.add(
        "Valid call: " + contender,
        time(ratio.nanos()),
        times(ratio.median(), "readTree") + range,
        allocated,
        target);
  }

  private void addP95(String measurement, String method) {
    Timing timing = jmh.time(BlockedCalls.class, method);
    table.add(
        measurement,
        "p95 " + time(timing.p95()),
        "mean " + time(timing.mean()),
        bytes(timing.bytes()),
        target("under 5 ms", timing.p95() < MAX_P95_NANOS));
  }

  private void addHeap(String measurement, long kept) {
    table.add(
        measurement, bytes((double) kept), "", "", target("under 100 MB", kept < MAX_HEAP_BYTES));
  }

  private void addStart(String measurement, double nanos, double hello) {
    table.add(
        measurement,
        time(nanos),
        times(nanos / hello, "hello world"),
        "",
        target("at most 8 x", nanos <= 8 * hello));
  }

  private void add(String measurement, Timing timing, String compared, String target) {
    table.add(
        measurement, time(timing.mean(), timing.error()), compared, bytes(timing.bytes()), target);
  }
}
