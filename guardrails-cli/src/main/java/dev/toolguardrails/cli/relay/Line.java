package dev.toolguardrails.cli.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolguardrails.cli.json.RawJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;

/** A line of the transport, which goes on as the very bytes it came in unless it is changed. */
final class Line {
  private static final int BUFFER = 1 << 16;

  private final byte[] bytes;
  private final RawJson value;
  private final List<RawJson> messages;
  private final boolean blank;

  private Line(byte[] bytes) {
    this.bytes = bytes;
    String text = new String(bytes, UTF_8);
    blank = text.isBlank();
    value = RawJson.parse(text.substring(text.startsWith("\uFEFF") ? 1 : 0)).orElse(RawJson.ABSENT);
    messages = value.isArray() ? value.items() : List.of(value);
  }

  /** Hands on each line of a stream, of any length, until the stream ends. */
  static void readAll(InputStream in, Consumer<Line> action) throws IOException {
    byte[] buffer = new byte[BUFFER];
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      int start = 0;
      for (int i = 0; i < count; i++) {
        if (buffer[i] == '\n') {
          line.write(buffer, start, i + 1 - start);
          action.accept(new Line(line.toByteArray()));
          line = new ByteArrayOutputStream();
          start = i + 1;
        }
      }
      line.write(buffer, start, count - start);
    }
    if (line.size() > 0) {
      line.write('\n');
      action.accept(new Line(line.toByteArray()));
    }
  }

  /** A line for a message of the relay's own. */
  static Line of(RawJson message) {
    // In JSON these can only be white space, such as in arguments that repair took out of a string.
    return new Line((message.json().replace('\n', ' ').replace('\r', ' ') + "\n").getBytes(UTF_8));
  }

  boolean isBlank() {
    return blank;
  }

  /** One message, or those of a batch. A line that is not JSON has a null. */
  List<RawJson> messages() {
    return messages;
  }

  /** This line with other messages, as a batch if it was one. There must be at least one. */
  Line with(List<RawJson> others) {
    return others.equals(messages)
        ? this
        : of(value.isArray() ? RawJson.array(others) : others.get(0));
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(bytes);
    out.flush();
  }
}
