package dev.toolguardrails.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Times whole processes from start to exit, in turns, so that each meets the same noise. */
final class ColdStart {
  private static final String CONFIG =
      """
      version: 1
      packs: [native]
      audit:
        file: audit.jsonl
      tools:
        Bash:
          required: [command]
      """;

  /** The median times, in nanoseconds. */
  record Medians(double hello, double allowed, double blocked) {}

  private record Launch(List<String> command, String input, Predicate<String> isRightOutput) {}

  private ColdStart() {}

  static Medians measure(Path launcher, int rounds) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("cold-start");
    try {
      List<Launch> launches =
          launches(
              launcher.toString(), Files.writeString(folder.resolve("guardrails.yaml"), CONFIG));
      long[][] times = new long[launches.size()][rounds];
      // The round before the first builds the command, and fills the disk cache.
      for (int round = -1; round < rounds; round++) {
        for (int i = 0; i < launches.size(); i++) {
          times[i][Math.max(round, 0)] = time(launches.get(i));
        }
      }
      return new Medians(median(times[0]), median(times[1]), median(times[2]));
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private static List<Launch> launches(String launcher, Path config) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    // Only our own classes: a long class path would slow the yardstick.
    String classes =
        Path.of(
                URI.create(
                    Hello.class.getProtectionDomain().getCodeSource().getLocation().toString()))
            .toString();
    return List.of(
        new Launch(
            List.of(java, "-cp", classes, Hello.class.getName()),
            "",
            output -> output.startsWith("Hello")),
        new Launch(
            List.of(launcher, "hook", "--pack", "native"),
            write("The whole text of the file."),
            String::isEmpty),
        new Launch(
            List.of(launcher, "hook", "--config", config.toString()),
            write(""),
            output -> output.contains("Example:")));
  }

  private static String write(String content) {
    return """
        {"hook_event_name": "PreToolUse", "session_id": "session", "tool_use_id": "call",
         "tool_name": "Write", "tool_input": {"file_path": "/project/notes.txt", "content": "%s"}}
        """
        .formatted(content);
  }

  private static long time(Launch launch) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(launch.command()).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    long start = System.nanoTime();
    Process process = builder.start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(launch.input().getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    int status = process.waitFor();
    long elapsed = System.nanoTime() - start;
    if (status != 0 || !launch.isRightOutput().test(output)) {
      throw new IllegalStateException(launch.command() + " exited with " + status + ": " + output);
    }
    return elapsed;
  }

  private static double median(long[] times) {
    Arrays.sort(times);
    return (times[(times.length - 1) / 2] + times[times.length / 2]) / 2.0;
  }
}
