package dev.toolguardrails;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Tools and calls that the tests of the pipeline share. */
final class Samples {
  static final ToolDefinition BOOK_ROOM =
      tool(
          "book_room",
          """
          {"type":"object","required":["room","seats"],"properties":{
            "room":{"type":"string"},
            "seats":{"type":"integer","minimum":1,"maximum":50},
            "layout":{"type":"string","enum":["theatre","boardroom"]},
            "cateringNeeded":{"type":"boolean"},
            "guests":{"type":"array","items":{"type":"string"}},
            "floors":{"type":"array","items":{"type":"integer"}},
            "contact":{"type":"object","required":["phone"],
                       "properties":{"phone":{"type":"string"}}}}}
          """);
  static final ToolDefinition SEARCH =
      tool(
          "search",
          "{'type':'object','required':['query'],'properties':{'query':{'type':'string'}}}");
  static final ToolSchema SEND_EMAIL =
      ToolSchema.named("send_email")
          .required("subject", "body")
          .requiredAny("recipient_email", "to")
          .minLength("body", 11)
          .build();
  static final ToolSchema BATCH =
      ToolSchema.named("batch").required("calls").carriesCalls("calls[]", "tool", "input").build();
  static final String GOOD_EMAIL =
      json("{'to':'a@example.com','subject':'Hi','body':'See you at noon.'}");

  private Samples() {}

  /** JSON from text with single quotes, which is easier to read in Java. */
  static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  static ToolDefinition tool(String name, String schema) {
    return ToolDefinition.of(name, json(schema));
  }

  static ToolSet named(String... names) {
    return ToolSet.of(Stream.of(names).map(name -> tool(name, "{}")).toList());
  }

  static ToolCall call(String name, String singleQuoted) {
    return ToolCall.of(name, json(singleQuoted));
  }

  static ToolCall inRun(String run, String name, String singleQuoted) {
    return call(name, singleQuoted).toBuilder().runId(run).build();
  }

  /** A call to {@link #BATCH} with these names and arguments in turn. */
  static ToolCall batch(String... namesAndArguments) {
    StringJoiner calls = new StringJoiner(",", "{'calls':[", "]}");
    for (int i = 0; i < namesAndArguments.length; i += 2) {
      calls.add("{'tool':'" + namesAndArguments[i] + "','input':" + namesAndArguments[i + 1] + "}");
    }
    return call("batch", calls.toString());
  }

  static Guardrails.Builder offering(ToolDefinition... tools) {
    return Guardrails.builder().tools(ToolSet.of(tools));
  }

  static List<Violation.Code> codes(Decision decision) {
    return decision.violations().stream().map(Violation::code).toList();
  }

  /** The lines between the first and the last. */
  static String details(Decision decision) {
    List<String> lines = decision.systemMessage().lines().toList();
    return String.join("\n", lines.subList(1, lines.size() - 1));
  }

  /** A store that cannot be reached. */
  static StateStore brokenStore() {
    return new StateStore() {
      @Override
      public Optional<String> get(String key) {
        throw new IllegalStateException("down");
      }

      @Override
      public void update(String key, Duration timeToLive, UnaryOperator<String> change) {
        throw new IllegalStateException("down");
      }
    };
  }
}
