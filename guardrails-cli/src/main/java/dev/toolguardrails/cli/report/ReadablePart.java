package dev.toolguardrails.cli.report;

import dev.toolguardrails.internal.text.Gzip;
import dev.toolguardrails.internal.text.TextFiles;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A log's content, which ends where its gzip is cut off, such as by a full disk. */
final class ReadablePart extends FilterInputStream {
  private boolean cutOff;

  private ReadablePart(InputStream content) {
    super(content);
  }

  static ReadablePart of(InputStream log, String name) throws IOException {
    try {
      return new ReadablePart(Gzip.unzipped(log));
    } catch (IOException e) {
      log.close();
      throw new IOException(name + ": " + TextFiles.cause(e), e);
    }
  }

  boolean isCutOff() {
    return cutOff;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      return cutOff ? -1 : in.read(buffer, offset, length);
    } catch (EOFException e) {
      cutOff = true;
      return -1;
    }
  }
}
