package dev.toolguardrails.internal.text;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** Tells gzip by its first bytes, not by a file's name. */
public final class Gzip {
  private static final byte[] MAGIC = {0x1f, (byte) 0x8b};
  private static final int BUFFER = 1 << 16;

  private Gzip() {}

  /**
   * The content of a stream that may be gzipped. If that is cut off, reading ends in an
   * EOFException.
   */
  public static InputStream unzipped(InputStream stream) throws IOException {
    BufferedInputStream bytes = TextFiles.buffered(stream);
    bytes.mark(MAGIC.length);
    boolean zipped = Arrays.equals(bytes.readNBytes(MAGIC.length), MAGIC);
    bytes.reset();
    if (!zipped) {
      return bytes;
    }
    // Gzip looks for a further member only if it is told that more is available.
    return new GZIPInputStream(
        new FilterInputStream(bytes) {
          @Override
          public int available() {
            return 1;
          }
        },
        BUFFER);
  }
}
