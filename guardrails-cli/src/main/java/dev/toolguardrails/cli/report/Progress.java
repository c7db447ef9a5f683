package dev.toolguardrails.cli.report;

import java.io.Console;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** One line that shows how much has been read, and is wiped in the end. */
final class Progress implements AutoCloseable {
  private static final long STEP = 4_000_000;
  private static final int WIDTH = 40;

  private final PrintWriter out;
  private final long total;
  private long done;

  Progress(PrintWriter out, long total) {
    this.out = out;
    this.total = total;
  }

  /** Progress that is silent unless standard error is a terminal. */
  static Progress onTerminal(PrintWriter err, long total) {
    return new Progress(isTerminal() ? err : new PrintWriter(Writer.nullWriter()), total);
  }

  InputStream watch(InputStream bytes) {
    return new FilterInputStream(bytes) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        advance(Math.max(0, count));
        return count;
      }
    };
  }

  @Override
  public void close() {
    if (done >= STEP) {
      show("");
    }
  }

  private void advance(int bytes) {
    long before = done;
    done += bytes;
    if (done / STEP > before / STEP) {
      String share = done <= total ? " (" + 100 * done / total + "%)" : "";
      show("Read " + Figures.count(done / 1_000_000) + " MB" + share);
    }
  }

  private void show(String line) {
    out.print("\r" + line + " ".repeat(WIDTH - line.length()) + "\r");
    out.flush();
  }

  private static boolean isTerminal() {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return hasConsole();
    }
  }

  /** From Java 22 there may be a console with no terminal, and a new method tells. */
  private static boolean hasConsole() {
    Optional<Console> console = Optional.ofNullable(System.console());
    try {
      return console.isPresent()
          && (boolean) Console.class.getMethod("isTerminal").invoke(console.get());
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }
}
