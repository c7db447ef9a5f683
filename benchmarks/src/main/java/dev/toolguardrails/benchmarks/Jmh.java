package dev.toolguardrails.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs benchmarks in JVMs of their own, each at most once, with JMH's log on standard error. */
final class Jmh {
  /** Nanoseconds and bytes for one operation. The error is JMH's 99.9% confidence interval. */
  record Timing(double mean, double error, double p95, double bytes) {}

  private final Map<String, Timing> timings = new HashMap<>();
  private final boolean quick;
  private final List<String> profilers;

  Jmh(boolean quick, List<String> profilers) {
    this.quick = quick;
    this.profilers = profilers;
  }

  /** The options of every JVM that is timed. */
  static List<String> jvmOptions() {
    return List.of(
        "-Xms1g",
        "-Xmx1g",
        "-XX:+UseG1GC",
        "-D" + Corpus.PROPERTY + "=" + System.getProperty(Corpus.PROPERTY, ""));
  }

  Timing time(Class<?> type, String method) {
    return timings.computeIfAbsent(type.getName() + "." + method, this::run);
  }

  private Timing run(String benchmark) {
    TimeValue iteration = TimeValue.milliseconds(quick ? 300 : 1000);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmark) + "$")
            .forks(quick ? 1 : 2)
            .warmupIterations(4)
            .warmupTime(iteration)
            .measurementIterations(quick ? 2 : 3)
            .measurementTime(iteration)
            .jvmArgsAppend(jvmOptions().toArray(String[]::new))
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true);
    for (String profiler : profilers) {
      String[] parts = profiler.split(":", 2);
      options.addProfiler(parts[0], parts.length == 1 ? "" : parts[1]);
    }
    try {
      RunResult run =
          new Runner(
                  options.build(),
                  OutputFormatFactory.createFormatInstance(System.err, VerboseMode.NORMAL))
              .runSingle();
      Result<?> time = run.getPrimaryResult();
      Result<?> allocated = requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm"));
      return new Timing(
          time.getScore(),
          time.getScoreError(),
          time.getStatistics().getPercentile(95),
          allocated.getScore());
    } catch (RunnerException e) {
      throw new IllegalStateException(benchmark + " failed", e);
    }
  }
}
