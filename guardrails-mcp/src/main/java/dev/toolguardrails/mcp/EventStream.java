package dev.toolguardrails.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stream of server-sent events, which may take several connections. Not thread-safe. */
final class EventStream {
  /** Keeps a server that asks for no wait at all from being asked in a busy loop. */
  private static final long SHORTEST_RETRY_MILLIS = 50;

  private Reader body = Reader.nullReader();
  private boolean afterReturn;
  private String lastId = "";
  private Duration retry = Duration.ofSeconds(1);

  /** Goes on with the body of a new connection. */
  void continueWith(InputStream connection) {
    body = new BufferedReader(new InputStreamReader(connection, UTF_8));
    afterReturn = false;
  }

  /** The data of the next message, or null at the end of this connection. */
  @Nullable String next() throws IOException {
    StringBuilder data = new StringBuilder();
    String type = "";
    String id = lastId;
    while (true) {
      String line = line();
      if (line == null || line.isEmpty()) {
        // An event that is cut off must come again, but some servers omit the last blank line.
        boolean whole = line != null || data.toString().stripTrailing().endsWith("}");
        lastId = whole ? id : lastId;
        if (whole && !data.toString().isBlank() && (type.isEmpty() || type.equals("message"))) {
          return data.toString();
        }
        if (line == null) {
          return null;
        }
        data.setLength(0);
        type = "";
        continue;
      }
      String[] field = line.split(": ?", 2);
      String value = field.length == 2 ? field[1] : "";
      switch (field[0].replace("\uFEFF", "")) {
        case "data" -> Transport.checkSize(data.append(value).append('\n').length());
        case "event" -> type = value.strip();
        case "id" -> id = value.strip();
        case "retry" -> retry = value.matches("\\d{1,9}") ? millis(value) : retry;
        default -> {}
      }
    }
  }

  /** Where the server can take the stream up again. */
  Optional<String> lastId() {
    return Optional.of(lastId).filter(id -> HttpEndpoint.VALUE.matcher(id).matches());
  }

  /** How long to wait before connecting again. */
  Duration retry() {
    return retry;
  }

  private static Duration millis(String digits) {
    return Duration.ofMillis(Math.max(Long.parseLong(digits), SHORTEST_RETRY_MILLIS));
  }

  private @Nullable String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = body.read(); next >= 0; next = body.read()) {
      boolean skipped = afterReturn && next == '\n';
      afterReturn = next == '\r';
      if (next != '\r' && next != '\n') {
        Transport.checkSize(line.append((char) next).length());
      } else if (!skipped) {
        return line.toString();
      }
    }
    return line.isEmpty() ? null : line.toString();
  }
}
