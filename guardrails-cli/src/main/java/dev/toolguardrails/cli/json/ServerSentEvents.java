package dev.toolguardrails.cli.json;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A streamed response as it came over HTTP. Only its data is read; its lines keep their numbers.
 */
public final class ServerSentEvents extends Reader {
  private static final Pattern START = Pattern.compile("\\s*(data|event|id|retry|):");
  private static final Pattern NO_JSON =
      Pattern.compile("(event|id|retry|):.*|data: ?\\[DONE]\\s*");
  private static final String DATA = "data:";
  private static final int LOOK_AHEAD = 64;

  private final BufferedReader lines;
  private String line = "";
  private int at;

  private ServerSentEvents(BufferedReader lines) {
    this.lines = lines;
  }

  /** The data of the events in a text; the text itself if it is not a stream of events. */
  static Reader dataOf(BufferedReader text) throws IOException {
    text.mark(LOOK_AHEAD);
    StringBuilder start = new StringBuilder();
    int c;
    do {
      c = text.read();
      start.append((char) c);
    } while (start.length() < LOOK_AHEAD && (Character.isLetter(c) || Character.isWhitespace(c)));
    text.reset();
    return START.matcher(start).matches() ? new ServerSentEvents(text) : text;
  }

  /** The JSON events in a string that holds a whole stream; none for any other value. */
  public static List<RawJson> in(RawJson value) {
    String text = value.isString() ? String.valueOf(value.text()) : "";
    if (!START.matcher(text).lookingAt()) {
      return List.of();
    }
    return text.lines().map(line -> RawJson.parse(data(line))).flatMap(Optional::stream).toList();
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (at == line.length()) {
      String next = lines.readLine();
      if (next == null) {
        return -1;
      }
      line = data(next) + "\n";
      at = 0;
    }
    int count = Math.min(length, line.length() - at);
    line.getChars(at, at + count, buffer, offset);
    at += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private static String data(String line) {
    if (NO_JSON.matcher(line).matches()) {
      return "";
    }
    return line.startsWith(DATA) ? line.substring(DATA.length()) : line;
  }
}
