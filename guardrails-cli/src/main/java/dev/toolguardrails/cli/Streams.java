package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;

/** The standard streams. Output is UTF-8 whatever the locale. */
record Streams(InputStream in, OutputStream outBytes, PrintWriter out, PrintWriter err) {
  static Streams standard() {
    // System.out would hide a failed write from the writer around it.
    return of(System.in, new FileOutputStream(FileDescriptor.out), System.err);
  }

  static Streams of(InputStream in, OutputStream out, OutputStream err) {
    return new Streams(
        in, out, new PrintWriter(out, false, UTF_8), new PrintWriter(err, true, UTF_8));
  }

  /** Writes a line of output, with the same ending on every system. */
  void print(String line) {
    out.append(line).append('\n');
  }

  /** Writes a line to standard error. */
  void warn(String line) {
    err.println("guardrails: " + line);
  }

  /** Sends the output on, and fails if any of it was lost. */
  void flush() throws IOException {
    if (out.checkError()) {
      throw new IOException("cannot write to standard output");
    }
  }
}
