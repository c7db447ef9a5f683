package dev.toolguardrails.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Times contenders in turns, so that whatever else slows the machine slows them alike, and takes
 * the median of each round's ratio to {@code readTree}. The compiler decides differently in each
 * JVM, so several are started.
 */
final class Turns {
  private static final int CALLS_A_TURN = 15_000;

  /** The median of the JVMs' ratios, the lowest and highest of them, and the time of one call. */
  record Ratio(double median, double lowest, double highest, double nanos) {}

  private Turns() {}

  /** The ratio of each contender, named as its method in {@link ValidCalls}. */
  static Map<String, Ratio> measure(List<String> contenders, int jvms, int rounds)
      throws IOException, InterruptedException {
    List<List<double[]>> runs = new ArrayList<>();
    for (int i = 0; i < jvms; i++) {
      runs.add(fork(contenders, rounds));
    }
    Map<String, Ratio> ratios = new LinkedHashMap<>();
    for (int i = 0; i < contenders.size(); i++) {
      int contender = i;
      double[] each = runs.stream().mapToDouble(run -> run.get(contender)[0]).sorted().toArray();
      double nanos = median(runs.stream().mapToDouble(run -> run.get(contender)[1]).toArray());
      ratios.put(contenders.get(i), new Ratio(median(each), each[0], each[each.length - 1], nanos));
    }
    return ratios;
  }

  /**
   * One JVM's work: takes the rounds and the contenders, and prints a ratio and a time for each.
   */
  public static void main(String[] args) {
    int rounds = Integer.parseInt(args[0]);
    List<Supplier<Object>> contenders =
        Stream.concat(Stream.of("readTree"), Stream.of(args).skip(1))
            .map(ValidCalls::contender)
            .toList();
    double[][] nanos = new double[contenders.size()][rounds];
    // The first half warms up, and is overwritten.
    for (int round = 0; round < 2 * rounds; round++) {
      for (int turn = 0; turn < contenders.size(); turn++) {
        int next = (round + turn) % contenders.size();
        nanos[next][round % rounds] = time(contenders.get(next));
      }
    }
    for (int i = 1; i < nanos.length; i++) {
      System.out.println(medianRatio(nanos[i], nanos[0]) + " " + median(nanos[i]));
    }
  }

  static double medianRatio(double[] times, double[] yardstick) {
    return median(
        IntStream.range(0, times.length).mapToDouble(i -> times[i] / yardstick[i]).toArray());
  }

  private static double time(Supplier<Object> contender) {
    // Kept, so that no result can be optimised away.
    Object[] results = new Object[16];
    long start = System.nanoTime();
    try {
      for (int i = 0; i < CALLS_A_TURN; i++) {
        results[i % results.length] = contender.get();
      }
      return (double) (System.nanoTime() - start) / CALLS_A_TURN;
    } finally {
      Reference.reachabilityFence(results);
    }
  }

  private static double median(double[] values) {
    double[] sorted = DoubleStream.of(values).sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  private static List<double[]> fork(List<String> contenders, int rounds)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(Jmh.jvmOptions());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Turns.class.getName(),
            String.valueOf(rounds)));
    command.addAll(contenders);
    Process jvm =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);
    if (jvm.waitFor() != 0) {
      throw new IllegalStateException("timing " + contenders + " failed");
    }
    return output
        .lines()
        .map(line -> Stream.of(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }
}
