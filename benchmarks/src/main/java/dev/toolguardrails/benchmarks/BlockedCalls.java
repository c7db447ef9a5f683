package dev.toolguardrails.benchmarks;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.benchmarks.Corpus.Sample;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** How long the model waits for a block's message. Each call is timed, to give percentiles. */
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class BlockedCalls {
  static final int TOOLS = 10_000;
  private static final int WRONG_NAMES = 500;

  /** The invalid calls. */
  @State(Scope.Thread)
  public static class Invalid {
    final Guardrails guard = Guardrails.builder().build();
    final Cycle<Sample> samples =
        Cycle.verified(
            new Corpus().invalid(), sample -> !guard.check(sample.toCall().build()).isAllowed());
  }

  /** Many tools on offer, and names that miss them as a model's would. */
  @State(Scope.Thread)
  public static class Misnamed {
    private final ToolSet tools =
        ToolSet.of(Definitions.distinct(new Corpus().definitions(), TOOLS).toList());
    final Guardrails guard = Guardrails.builder().tools(tools).build();
    final Cycle<String> names =
        Cycle.verified(
            wrongNames(tools), name -> !guard.check(ToolCall.of(name, "{}")).isAllowed());
  }

  @Benchmark
  public String message(Invalid invalid) {
    return invalid.guard.check(invalid.samples.next().toCall().build()).systemMessage();
  }

  @Benchmark
  public String suggestions(Misnamed misnamed) {
    return misnamed.guard.check(ToolCall.of(misnamed.names.next(), "{}")).systemMessage();
  }

  private static List<String> wrongNames(ToolSet tools) {
    Random random = new Random(1);
    return IntStream.range(0, WRONG_NAMES)
        .mapToObj(i -> garble(tools.definitions().get(random.nextInt(TOOLS)).name(), i))
        .filter(name -> tools.find(name).isEmpty())
        .toList();
  }

  /** In turn: a letter left out, the words reversed, a word added, and nothing alike. */
  private static String garble(String name, int turn) {
    List<String> words = Arrays.asList(name.split("_", -1));
    Collections.reverse(words);
    return switch (turn % 4) {
      case 0 -> new StringBuilder(name).deleteCharAt(name.length() / 2).toString();
      case 1 -> String.join("_", words);
      case 2 -> "fetch_" + name;
      default -> "polish_the_moon_" + turn;
    };
  }
}
