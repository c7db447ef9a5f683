package dev.toolguardrails.cli.report;

import dev.toolguardrails.audit.AuditReader;
import dev.toolguardrails.internal.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Summarises audit logs, in the terminal or as one self-contained page. */
@Command(name = "report", description = "Summarise audit logs, in the terminal or as a page.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class ReportCommand implements Callable<Integer> {
  private static final String STANDARD_STREAM = "-";

  private final InputStream standardInput;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "AUDIT",
      description = "Audit logs, plain or gzipped, in any order; - is standard input.")
  private List<Path> logs;

  @Option(
      names = "--html",
      arity = "0..1",
      fallbackValue = STANDARD_STREAM,
      paramLabel = "FILE",
      description = "Write one self-contained page with charts, to FILE or to standard output.")
  private @Nullable Path page;

  @Option(
      names = "--top",
      defaultValue = "10",
      paramLabel = "N",
      description = "Rows in each list (default: ${DEFAULT-VALUE}).")
  private int top;

  /** A command that takes {@code -} to mean this stream. */
  public ReportCommand(InputStream standardInput) {
    this.standardInput = standardInput;
  }

  /**
   * Prints or writes the report.
   *
   * @throws IOException with a message that names the file and the cause
   */
  @Override
  public Integer call() throws IOException {
    if (top < 1) {
      throw new ParameterException(spec.commandLine(), "--top must be at least 1, but is " + top);
    }
    Path file = page == null || isStandardStream(page) ? null : page;
    if (file != null) {
      refuseToOverwriteData(file);
    }
    Report report = new Report(summarise(), top);
    PrintWriter out = spec.commandLine().getOut();
    if (file != null) {
      save(HtmlReport.render(report), file);
      out.print("Wrote " + file + "\n");
    } else {
      out.print(page == null ? TerminalReport.render(report) : HtmlReport.render(report));
    }
    out.flush();
    return 0;
  }

  private Summary summarise() throws IOException {
    Summary summary = new Summary();
    long bytes = logs.stream().mapToLong(log -> log.toFile().length()).sum();
    try (Progress progress = Progress.onTerminal(spec.commandLine().getErr(), bytes)) {
      for (Path log : logs) {
        String name = isStandardStream(log) ? "standard input" : log.toString();
        try (ReadablePart content = ReadablePart.of(progress.watch(open(log)), name);
            AuditReader reader = AuditReader.open(content, name)) {
          summary.read(reader, name, content::isCutOff);
        }
      }
    }
    return summary;
  }

  private InputStream open(Path log) throws IOException {
    try {
      return isStandardStream(log) ? standardInput : Files.newInputStream(log);
    } catch (IOException e) {
      throw new IOException(log + ": " + TextFiles.cause(e), e);
    }
  }

  /** In {@code report --html *.jsonl}, the first log would be taken for the page. */
  private void refuseToOverwriteData(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return;
    }
    try (InputStream existing = open(file)) {
      int first = existing.read();
      if (first != -1 && first != '<') {
        throw new ParameterException(
            spec.commandLine(),
            "--html would overwrite " + file + ", which is not a page; name another file");
      }
    }
  }

  private static void save(String html, Path file) throws IOException {
    try {
      Path folder = file.getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.writeString(file, html);
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + TextFiles.cause(e), e);
    }
  }

  private static boolean isStandardStream(Path file) {
    return file.toString().equals(STANDARD_STREAM);
  }
}
