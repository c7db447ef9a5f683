package dev.toolguardrails.execute;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolContract;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Masks the secrets of one call: fields that hold them, and their values wherever else they turn
 * up.
 */
final class Secrets {
  /** Shorter values would be found in text that has nothing to do with them. */
  private static final int SHORTEST = 4;

  /** Each value costs a pass over each text; with more of them, whole texts are masked. */
  private static final int MOST = 200;

  private final Redaction redaction;
  private final Set<String> values =
      new TreeSet<>(
          Comparator.comparingInt(String::length)
              .reversed()
              .thenComparing(Comparator.naturalOrder()));

  Secrets(ToolContract contract, JsonNode arguments) {
    redaction = new Redaction(contract.sensitiveFields());
    collect(arguments, false);
  }

  JsonNode mask(JsonNode value) {
    JsonNode masked = redaction.apply(value);
    return values.isEmpty() ? masked : withoutValues(masked);
  }

  String mask(String text) {
    return mask(TextNode.valueOf(text)).asText();
  }

  /** The text may repeat a secret of the structured value in any words, so those count too. */
  ToolOutput mask(ToolOutput output) {
    Optional<JsonNode> json = output.json();
    json.ifPresent(value -> collect(value, false));
    ToolOutput masked =
        json.map(value -> ToolOutput.ofJson(mask(value))).orElse(ToolOutput.ofText(""));
    if (json.isEmpty() || !output.text().equals(Json.write(json.get()))) {
      masked = masked.withText(mask(output.text()));
    }
    for (JsonNode block : output.attachments()) {
      masked = masked.withAttachment(mask(block));
    }
    return masked;
  }

  private void collect(JsonNode value, boolean secret) {
    if (value.isObject()) {
      value
          .properties()
          .forEach(field -> collect(field.getValue(), secret || redaction.hides(field.getKey())));
    } else if (value.isArray()) {
      value.forEach(item -> collect(item, secret));
    } else if (secret
        && (value.isTextual() || value.isNumber())
        && value.asText().length() >= SHORTEST) {
      values.add(value.asText());
      values.add(Text.escape(value.asText()));
    }
  }

  private JsonNode withoutValues(JsonNode value) {
    if (value.isObject()) {
      ObjectNode copy = Json.object();
      value
          .properties()
          .forEach(field -> copy.set(field.getKey(), withoutValues(field.getValue())));
      return copy;
    }
    if (value.isArray()) {
      ArrayNode copy = Json.array();
      value.forEach(item -> copy.add(withoutValues(item)));
      return copy;
    }
    if (value.isNumber() && values.contains(value.asText())) {
      return TextNode.valueOf(Redaction.MASK);
    }
    return value.isTextual() ? TextNode.valueOf(withoutValues(value.textValue())) : value;
  }

  private String withoutValues(String text) {
    return values.size() > MOST
        ? Redaction.MASK
        : values.stream().reduce(text, (rest, secret) -> rest.replace(secret, Redaction.MASK));
  }
}
