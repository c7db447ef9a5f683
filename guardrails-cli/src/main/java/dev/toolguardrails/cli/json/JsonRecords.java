package dev.toolguardrails.cli.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.toolguardrails.internal.text.Gzip;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.TextFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/**
 * Reads JSON objects one at a time, whether they stand one to a line, spread over lines, in an
 * array or in server-sent events, plain or gzipped. Only the current one is held in memory. Every
 * failure names the file.
 */
public final class JsonRecords implements Closeable {
  private final String name;
  private final Tape tape;
  private final JsonParser parser;
  private RawJson record = new RawJson("{}");
  private int line = 1;
  private boolean startsArray;

  private JsonRecords(String name, Reader text) throws IOException {
    this.name = name;
    tape = new Tape(text);
    parser = RawJson.PARSERS.createParser(tape);
  }

  /** Opens a file, or standard input for {@code -}. */
  public static JsonRecords open(String file, InputStream standardInput) throws IOException {
    boolean piped = file.equals("-");
    String name = piped ? "standard input" : file;
    try {
      InputStream bytes = piped ? standardInput : Files.newInputStream(Path.of(file));
      return new JsonRecords(name, ServerSentEvents.dataOf(TextFiles.open(Gzip.unzipped(bytes))));
    } catch (IOException e) {
      throw new IOException(name + ": " + TextFiles.cause(e), e);
    }
  }

  /** Moves to the next object, and returns false if there is none. */
  public boolean next() throws IOException {
    JsonToken token = null;
    startsArray = false;
    try {
      do {
        token = parser.nextToken();
        startsArray |= token == JsonToken.START_ARRAY;
      } while (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY);
      if (token == null) {
        return false;
      }
      line = parser.currentTokenLocation().getLineNr();
      if (token == JsonToken.START_OBJECT) {
        long start = parser.currentTokenLocation().getCharOffset();
        record = new RawJson(tape.cut(start, RawJson.skipValue(parser)));
        return true;
      }
    } catch (JsonProcessingException e) {
      throw notJson(e, token == JsonToken.START_OBJECT);
    } catch (IOException e) {
      throw new IOException(name + ": " + TextFiles.cause(e), e);
    }
    throw new IOException(position() + ": expected a JSON object");
  }

  /** Interprets the current object. The reader rejects one with an IllegalArgumentException. */
  public <T> T read(Function<RawJson, T> reader) throws IOException {
    try {
      return reader.apply(record);
    } catch (IllegalArgumentException e) {
      throw new IOException(position() + ": " + e.getMessage(), e);
    }
  }

  /** Whether the current object is the first of an array. */
  public boolean startsArray() {
    return startsArray;
  }

  public String name() {
    return name;
  }

  /** The file, and the line on which the current object starts. */
  public String position() {
    return name + ":" + line;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /** An object that lacks its end fails on a later line, so both lines are named. */
  private IOException notJson(JsonProcessingException failure, boolean insideObject) {
    int stoppedAt = parser.currentLocation().getLineNr();
    line = insideObject ? line : stoppedAt;
    String cause = failure.getOriginalMessage();
    if (failure instanceof JsonEOFException || cause.startsWith("Unexpected end-of-input")) {
      cause = "the text ends before the JSON is complete";
    } else if (cause.startsWith("Illegal unquoted character")) {
      cause = "a string is cut off, or holds a raw line break or control character";
    } else {
      // What follows these marks is advice on configuring the parser.
      cause = Text.line(cause.split(": enable| \\(for |: maybe a", 2)[0], 160);
      cause += stoppedAt == line ? "" : ", on line " + stoppedAt;
    }
    return new IOException(position() + ": not JSON: " + cause, failure);
  }

  /** Keeps the text that the parser has read, until it is cut off. */
  private static final class Tape extends Reader {
    private final Reader source;
    private final StringBuilder kept = new StringBuilder();
    private long keptFrom;

    Tape(Reader source) {
      this.source = source;
    }

    String cut(long start, long end) {
      String text = kept.substring((int) (start - keptFrom), (int) (end - keptFrom));
      kept.delete(0, (int) (end - keptFrom));
      keptFrom = end;
      return text;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = source.read(buffer, offset, length);
      kept.append(buffer, offset, Math.max(count, 0));
      return count;
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
