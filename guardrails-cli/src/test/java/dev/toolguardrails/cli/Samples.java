package dev.toolguardrails.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolguardrails.cli.json.JsonRecords;
import dev.toolguardrails.cli.recording.RecordedCall;
import dev.toolguardrails.cli.recording.Recording;
import dev.toolguardrails.internal.json.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Recordings in a short hand: ' is a double quote, ` a single one, and «x» is x as a string. */
final class Samples {
  static final String SCHEMA =
      "{'type':'object','properties':{'room':{'type':'string'},'seats':{'type':'integer'}},'required':['room']}";
  static final String TOOL = "{'name':'book','parameters':" + SCHEMA + "}";

  private Samples() {}

  static String expand(String sample) {
    String text =
        sample
            .replace("$GOOD", "{'room':'Elm'}")
            .replace("$BAD", "{'seats':8}")
            .replace("$TOOL", TOOL)
            .replace("$SCHEMA", SCHEMA)
            .replace('\'', '"')
            .replace('`', '\'');
    for (int start = text.lastIndexOf('«'); start >= 0; start = text.lastIndexOf('«')) {
      int end = text.indexOf('»', start);
      text =
          text.substring(0, start)
              + Json.write(text.substring(start + 1, end))
              + text.substring(end + 1);
    }
    return text;
  }

  static List<RecordedCall> calls(String sample) {
    List<RecordedCall> calls = new ArrayList<>();
    byte[] bytes = expand(sample).getBytes(UTF_8);
    try (JsonRecords records = JsonRecords.open("-", new ByteArrayInputStream(bytes))) {
      new Recording(records).read(calls::addAll);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return calls;
  }
}
