package dev.toolguardrails.springai;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.schema.ToolSet;
import org.springframework.ai.chat.messages.ToolResponseMessage.ToolResponse;

/** The guard's words as tool results. They are JSON, since Gemini's client takes nothing else. */
final class Replies {
  /** Spring AI's tool search, whose advisor reads each result as a list of names, or throws. */
  private static final String SEARCH = "toolSearchTool";

  private Replies() {}

  static String refusal(Decision decision, ToolSet offered) {
    String message = decision.systemMessage();
    if (decision.call().name().equalsIgnoreCase(SEARCH)) {
      return Json.write(Json.array().add(message));
    }
    if (offered.get(SEARCH).isPresent() && isUnknown(decision)) {
      message += "\nMore tools exist than are on offer: find them with " + SEARCH + " first.";
    }
    return error(message);
  }

  static String error(String message) {
    return Json.write(Json.object().put("error", message));
  }

  /** The result of a call that ran, with the decision's warnings if it has any. */
  static String result(Decision decision, ToolResponse result) {
    if (decision.warnings().isEmpty()) {
      return result.responseData();
    }
    JsonNode value = jsonOrText(result.responseData());
    if (decision.call().name().equals(SEARCH) && value instanceof ArrayNode names) {
      decision.warnings().forEach(names::add);
      return Json.write(names);
    }
    ObjectNode both = Json.object().set("result", value);
    return Json.write(both.put("warning", String.join("\n", decision.warnings())));
  }

  private static boolean isUnknown(Decision decision) {
    return decision.outcome() == Outcome.RETRY
        && decision.violations().stream()
            .anyMatch(violation -> violation.code() == Violation.Code.UNKNOWN_TOOL);
  }

  private static JsonNode jsonOrText(String text) {
    try {
      return Json.parse(text);
    } catch (JsonSyntaxException plain) {
      return TextNode.valueOf(text);
    }
  }
}
