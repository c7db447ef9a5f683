package dev.toolguardrails.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolguardrails.internal.text.Gzip;
import dev.toolguardrails.internal.text.TextFiles;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits a log into lines in bounded memory. Damage stays within its line: bytes that are not text,
 * or a line that is too long, give a character that no JSON holds.
 */
final class Lines implements Closeable {
  static final String DAMAGE = "\0";
  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final int BUFFER = 1 << 16;

  private final Reader text;
  private final int maxLength;
  private final char[] buffer = new char[BUFFER];
  private int at;
  private int end;

  Lines(InputStream stream, int maxLength) throws IOException {
    BufferedInputStream bytes = TextFiles.buffered(Gzip.unzipped(stream));
    // A power cut can leave a block of zeros, which is no sign of a wide encoding.
    Charset charset = startsWith(bytes, new byte[4]) ? UTF_8 : TextFiles.charset(bytes);
    this.text =
        new InputStreamReader(
            bytes,
            charset.newDecoder().onMalformedInput(CodingErrorAction.REPLACE).replaceWith(DAMAGE));
    this.maxLength = maxLength;
  }

  /** The next line; null at the end. */
  @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    while (at < end || fill()) {
      int start = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      if (line.length() <= maxLength) {
        line.append(buffer, start, at - start);
      }
      if (at < end) {
        skipLineEnd();
        return finish(line);
      }
    }
    return line.isEmpty() ? null : finish(line);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private void skipLineEnd() throws IOException {
    if (buffer[at++] == '\r' && (at < end || fill()) && buffer[at] == '\n') {
      at++;
    }
  }

  /** Any line may start with a mark, because logs get joined. */
  private String finish(StringBuilder line) {
    if (line.length() > maxLength) {
      return DAMAGE;
    }
    return line.substring(!line.isEmpty() && line.charAt(0) == BYTE_ORDER_MARK ? 1 : 0);
  }

  private boolean fill() throws IOException {
    at = 0;
    end = Math.max(0, text.read(buffer));
    return end > 0;
  }

  private static boolean startsWith(BufferedInputStream bytes, byte[] head) throws IOException {
    bytes.mark(head.length);
    boolean starts = Arrays.equals(bytes.readNBytes(head.length), head);
    bytes.reset();
    return starts;
  }
}
