package dev.toolguardrails.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.cli.recording.RecordedCall;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import java.util.List;
import java.util.Locale;

/** Prints a line of JSON for each call. */
final class JsonVerdicts implements Verdicts {
  private final Streams streams;

  JsonVerdicts(Streams streams) {
    this.streams = streams;
  }

  @Override
  public void add(RecordedCall recorded, Decision decision) {
    ObjectNode line = Json.object();
    line.set("id", recorded.id());
    line.put("outcome", decision.outcome().name().toLowerCase(Locale.ROOT));
    ArrayNode violations = line.putArray("violations");
    for (Violation violation : decision.violations()) {
      violations
          .addObject()
          .put("code", violation.code().name())
          .put("path", violation.path())
          .put("message", violation.message());
    }
    line.put("message", decision.systemMessage());
    line.set("example", decision.example().orElse(null));
    decision.suggestions().forEach(line.putArray("suggestions")::add);
    decision.warnings().forEach(line.putArray("warnings")::add);
    line.set("call", decision.isAllowed() ? toJson(decision.call()) : null);
    streams.print(Json.write(line));
  }

  @Override
  public void finish(List<String> caveats) {
    caveats.forEach(streams::warn);
  }

  private static ObjectNode toJson(ToolCall call) {
    ObjectNode json = Json.object().put("name", call.name());
    try {
      return json.set("arguments", call.arguments());
    } catch (IllegalArgumentException e) {
      // A custom tool takes text, and a relaxed level lets it through.
      return json.put("arguments", call.argumentsJson());
    }
  }
}
