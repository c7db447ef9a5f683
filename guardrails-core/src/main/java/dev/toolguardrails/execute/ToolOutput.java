package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Secrets;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a tool returned. Immutable and thread-safe. */
public final class ToolOutput {
  private final String text;
  private final @Nullable JsonNode json;
  private final List<JsonNode> attachments;

  private ToolOutput(String text, @Nullable JsonNode json, List<JsonNode> attachments) {
    this.text = text;
    this.json = json;
    this.attachments = attachments;
  }

  /** An output of text. If the tool has an output schema, the text must be JSON that passes it. */
  public static ToolOutput ofText(String text) {
    return new ToolOutput(requireNonNull(text, "text"), null, List.of());
  }

  /**
   * An output of a JSON tree, or of maps, lists, scalars and beans; the model reads it as JSON.
   *
   * @throws IllegalArgumentException if the value cannot be written as JSON
   */
  public static ToolOutput ofJson(@Nullable Object value) {
    String text = Json.write(value);
    return new ToolOutput(text, Json.parse(text), List.of());
  }

  /** A copy with other text for the model, and the same structured value. */
  public ToolOutput withText(String forTheModel) {
    return new ToolOutput(requireNonNull(forTheModel, "text"), json, attachments);
  }

  /**
   * A copy with one more part that is not text, in the form of an MCP content block, such as {@code
   * {"type":"image","mimeType":"image/png","data":"..."}}.
   */
  public ToolOutput withAttachment(JsonNode block) {
    Require.that(block.isObject(), "an attachment must be a JSON object");
    return new ToolOutput(
        text,
        json,
        Stream.concat(attachments.stream(), Stream.of(block.<JsonNode>deepCopy())).toList());
  }

  /** What the model reads. */
  public String text() {
    return text;
  }

  /** A copy of the structured value, if the tool gave one. */
  public Optional<JsonNode> json() {
    return Optional.ofNullable(json).map(JsonNode::deepCopy);
  }

  /** Copies of the parts that are not text, in order. */
  public List<JsonNode> attachments() {
    return attachments.stream().<JsonNode>map(JsonNode::deepCopy).toList();
  }

  /** The text may repeat a secret of the structured value in any words, so those count too. */
  ToolOutput masked(Secrets secrets) {
    JsonNode maskedJson = null;
    if (json != null) {
      secrets.learn(json);
      maskedJson = secrets.mask(json);
    }
    return new ToolOutput(
        json != null && text.equals(Json.write(json)) ? Json.write(maskedJson) : secrets.mask(text),
        maskedJson,
        attachments.stream().map(secrets::mask).toList());
  }

  /** The form in which fixtures and the state store hold it. */
  ObjectNode toStored() {
    ObjectNode stored = Json.object();
    if (json == null || !text.equals(Json.write(json))) {
      stored.put("text", text);
    }
    if (json != null) {
      stored.set("json", json);
    }
    if (!attachments.isEmpty()) {
      stored.putArray("attachments").addAll(attachments);
    }
    return stored;
  }

  static ToolOutput fromStored(JsonNode stored) {
    boolean hasText = stored.path("text").isTextual();
    Require.that(
        hasText || (stored.has("json") && !stored.has("text")),
        "an output needs a string as \"text\", or \"json\"");
    String text = hasText ? stored.get("text").textValue() : Json.write(stored.get("json"));
    ToolOutput output = new ToolOutput(text, stored.get("json"), List.of());
    for (JsonNode block : stored.path("attachments")) {
      output = output.withAttachment(block);
    }
    return output;
  }

  /** Leaves the content out, since it may be secret. */
  @Override
  public String toString() {
    return "ToolOutput[" + Text.count(text.length(), "character") + "]";
  }
}
