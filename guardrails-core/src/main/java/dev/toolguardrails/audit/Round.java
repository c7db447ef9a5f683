package dev.toolguardrails.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt to append events, followed by the count of lost ones if there are any. */
final class Round {
  private final List<AuditEvent> events;
  private final long lost;
  private int linesWritten;
  private @Nullable IOException failure;

  Round(List<AuditEvent> events, long lost) {
    this.events = events;
    this.lost = lost;
  }

  void write(AuditFile file) {
    ByteBuffer lines = ByteBuffer.allocate(0);
    try {
      lines = encode();
      file.append(lines);
    } catch (IOException e) {
      failure = e;
    } catch (RuntimeException | OutOfMemoryError e) {
      failure = new IOException(e);
    }
    // A line that lacks only its end is whole, because the next append supplies that.
    for (int i = 1; i <= lines.position() && i < lines.limit(); i++) {
      linesWritten += lines.get(i) == '\n' ? 1 : 0;
    }
  }

  int size() {
    return events.size();
  }

  long lost() {
    return lost;
  }

  /** The lines that are in the file, and must not be written again even if the round failed. */
  int linesWritten() {
    return linesWritten;
  }

  @Nullable IOException failure() {
    return failure;
  }

  private ByteBuffer encode() {
    StringBuilder text = new StringBuilder();
    for (AuditEvent event : events) {
      text.append(AuditFormat.write(event)).append('\n');
    }
    if (lost > 0) {
      text.append(AuditFormat.writeLost(Instant.now(), lost)).append('\n');
    }
    return ByteBuffer.wrap(text.toString().getBytes(UTF_8));
  }
}
