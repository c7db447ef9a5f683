package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolguardrails.internal.json.Json;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;

/** What a command line did. */
record Run(int status, String out, String err) {
  static final String MAIL_TOOL =
      """
      {"name":"send_email","inputSchema":{"type":"object","required":["to"],\
      "properties":{"to":{"type":"string"},"copies":{"type":"integer"}}}}""";

  static Run of(String input, Object... args) {
    return of(new ByteArrayInputStream(input.getBytes(UTF_8)), args);
  }

  static Run of(InputStream input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            Streams.of(input, out, err),
            Stream.of(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8).replace("\r\n", "\n"));
  }

  /** Replays the calls on standard input, in the JSON format. */
  static Run check(String calls, Object... options) {
    return of(
        calls,
        Stream.concat(Stream.of("check", "--format", "json", "-"), Stream.of(options)).toArray());
  }

  static Run failure(String message) {
    return new Run(2, "", "guardrails: " + message + "\n");
  }

  /** The value at a pointer in each line of output, as text. */
  List<String> each(String pointer) {
    return out.lines()
        .map(line -> Json.parse(line).at(pointer))
        .map(value -> value.isTextual() ? value.textValue() : Json.write(value))
        .toList();
  }
}
