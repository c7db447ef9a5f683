package dev.toolguardrails.audit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.TextFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Streams the events of an audit log, plain or gzipped. A line that is not a record, such as one
 * torn by a crash, is skipped and counted. Not thread-safe.
 */
public final class AuditReader implements Closeable {
  private final String name;
  private final Lines lines;
  private long lineNumber;
  private long skipped;
  private @Nullable String firstSkipped;
  private long lost;

  private AuditReader(String name, Lines lines) {
    this.name = name;
    this.lines = lines;
  }

  /**
   * Opens a file.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public static AuditReader open(Path file) throws IOException {
    InputStream bytes;
    try {
      bytes = Files.newInputStream(file);
    } catch (IOException e) {
      throw failure(file.toString(), e);
    }
    return open(bytes, file.toString());
  }

  /**
   * Reads from a stream, and closes it in the end.
   *
   * @param name what messages call the stream
   * @throws IOException with a message that gives the name and the cause
   */
  public static AuditReader open(InputStream bytes, String name) throws IOException {
    requireNonNull(name, "name");
    try {
      return new AuditReader(name, new Lines(bytes, AuditFormat.MAX_LINE));
    } catch (IOException e) {
      bytes.close();
      throw failure(name, e);
    }
  }

  /**
   * The next event; empty at the end.
   *
   * @throws IOException if reading fails, or a record is of a later version
   */
  public Optional<AuditEvent> next() throws IOException {
    for (String line = nextLine(); line != null; line = nextLine()) {
      try {
        AuditEvent event = Text.isBlank(line) ? null : read(line);
        if (event != null) {
          return Optional.of(event);
        }
      } catch (IllegalArgumentException notARecord) {
        if (skipped++ == 0) {
          firstSkipped = "line " + lineNumber + ": " + notARecord.getMessage();
        }
      }
    }
    return Optional.empty();
  }

  /** How many lines so far were not records. Blank lines do not count. */
  public long skippedLines() {
    return skipped;
  }

  /** The first skipped line and why, such as {@code line 7: "time" is missing}. */
  public Optional<String> firstSkipped() {
    return Optional.ofNullable(firstSkipped);
  }

  /** How many events the log so far says that it could not record. */
  public long lostCount() {
    return lost;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private @Nullable AuditEvent read(String line) throws IOException {
    Require.that(!line.contains(Lines.DAMAGE), "it is not UTF-8 or UTF-16 text, or is too long");
    JsonNode record = Json.parse(line);
    Require.that(record.isObject(), "it is not a JSON object");
    int version = record.path("version").intValue();
    if (version > AuditFormat.VERSION) {
      throw new IOException(
          "%s:%s: the record is of version %s, but this release reads version %s; upgrade to read it"
              .formatted(name, lineNumber, version, AuditFormat.VERSION));
    }
    Require.that(version == AuditFormat.VERSION, "\"version\" is missing or not a number");
    long count = AuditFormat.readLost(record);
    lost += count;
    return count > 0 ? null : AuditFormat.read(record);
  }

  private @Nullable String nextLine() throws IOException {
    try {
      lineNumber++;
      return lines.next();
    } catch (IOException e) {
      throw failure(name, e);
    }
  }

  private static IOException failure(String name, IOException cause) {
    return new IOException(name + ": " + TextFiles.cause(cause), cause);
  }
}
