package dev.toolguardrails.benchmarks;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the benchmarks, and prints one table on standard output. */
@Command(
    name = "bin/benchmark",
    description = "Measures speed and memory, and ends with one table.")
public final class Benchmarks implements Callable<Integer> {
  enum Part {
    CHECK,
    CONTENDERS,
    THREADS,
    BLOCKED,
    LARGE,
    LOOP,
    HEAP,
    HOOK,
    GROWTH
  }

  private final Path root = Path.of(System.getProperty("benchmark.root", "")).toAbsolutePath();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = "--quick",
      description = "Run briefly: it shows that all works, but is no measurement.")
  private boolean quick;

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description =
          "Recorded calls; by default ../shared/data beside the checkout, or else the built-in set.")
  private @Nullable Path data;

  @Option(
      names = "--profiler",
      paramLabel = "NAME[:OPTIONS]",
      description = "Add a profiler of JMH, such as stack or jfr.")
  private List<String> profilers = new ArrayList<>();

  @Parameters(
      paramLabel = "PART",
      description =
          "check, contenders, threads, blocked, large, loop, heap, hook or growth; all by default.")
  private List<Part> parts = new ArrayList<>();

  private Benchmarks() {}

  /** Runs the parts that the command line names. */
  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (e, command, parsed) -> {
                  command.getErr().println("benchmark: " + requireNonNullElse(e.getMessage(), e));
                  return 2;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = data == null ? root.resolve("../shared/data").normalize() : data.toAbsolutePath();
    boolean builtIn = data == null && !Files.isDirectory(folder);
    System.setProperty(Corpus.PROPERTY, builtIn ? "" : folder.toString());
    Corpus corpus = new Corpus();
    Table table = new Table();
    Figures figures = new Figures(new Jmh(quick, profilers), table);
    for (Part part : parts.isEmpty() ? EnumSet.allOf(Part.class) : EnumSet.copyOf(parts)) {
      System.err.println("# Measuring: " + part.name().toLowerCase(Locale.ROOT));
      switch (part) {
        case CHECK -> figures.check(quick ? 1 : 21, quick ? 20 : 80);
        case CONTENDERS -> figures.contenders(quick ? 1 : 3, quick ? 10 : 60);
        case THREADS -> figures.threads();
        case BLOCKED -> figures.blocked();
        case LARGE -> figures.large();
        case LOOP -> figures.loop();
        case HEAP -> figures.heap(corpus.definitions(), 10_000, quick ? 20_000 : 1_000_000);
        case HOOK -> figures.hook(root.resolve("bin/guardrails"), quick ? 3 : 21);
        case GROWTH -> Growth.measure(table, quick ? 1 : 15);
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%n%s data: %,d valid calls, %,d invalid calls, %,d definitions. Java %s, %s %s, %d processors.%s%n%n%s",
        builtIn ? "Built-in" : "Recorded",
        corpus.valid().size(),
        corpus.invalid().size(),
        corpus.definitions().size(),
        System.getProperty("java.version"),
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        quick ? " A quick run: do not quote it." : "",
        table);
    return 0;
  }
}
