package dev.toolguardrails.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the model reads of a result: its text, and one short line for each other block. */
final class ResultText {
  private static final int DETAIL_LENGTH = 200;

  /** Shorter data could be an ordinary word of the text. */
  private static final int SHORTEST_DATA = 32;

  private ResultText() {}

  /**
   * The text of a result's blocks.
   *
   * @param structured the result's JSON, which stands in where no block has text; or empty
   */
  static String of(JsonNode content, String structured) {
    List<String> lines = new ArrayList<>();
    boolean hasText = false;
    for (JsonNode block : content) {
      Optional<String> text = text(block);
      hasText |= text.isPresent();
      if (block.isObject()) {
        lines.add(text.orElseGet(() -> summary(block)));
      }
    }
    if (!hasText && !structured.isEmpty()) {
      lines.add(0, structured);
    }
    // Servers repeat an attachment in the structured result, and that again as text.
    String whole = String.join("\n", lines);
    for (JsonNode block : content) {
      if (data(block).length() >= SHORTEST_DATA) {
        whole = whole.replace(data(block), "[attached]");
      }
    }
    return whole;
  }

  private static Optional<String> text(JsonNode block) {
    return block.path("type").asText().equals("text")
        ? Optional.of(block.path("text").asText(""))
        : Optional.ofNullable(block.at("/resource/text").textValue());
  }

  private static String summary(JsonNode block) {
    JsonNode about = block.has("resource") ? block.get("resource") : block;
    String type = block.path("type").asText("attachment");
    String details =
        Stream.of(
                about.path("name").asText(""),
                about.path("uri").asText(""),
                about.path("mimeType").asText(""),
                size(block))
            .map(detail -> Text.line(detail, DETAIL_LENGTH))
            .filter(detail -> !detail.isEmpty())
            .collect(Collectors.joining(", "));
    return "["
        + (type.equals("resource_link") ? "link" : Text.name(type))
        + (details.isEmpty() ? "" : ": " + details)
        + "]";
  }

  private static String size(JsonNode block) {
    String base64 = data(block);
    int padding = base64.endsWith("==") ? 2 : base64.endsWith("=") ? 1 : 0;
    long bytes =
        base64.isEmpty() ? block.path("size").asLong() : (base64.length() - padding) * 3L / 4;
    if (bytes <= 0) {
      return "";
    }
    return bytes < 1_000 ? Text.count(bytes, "byte") : Math.round(bytes / 1_000.0) + " kB";
  }

  private static String data(JsonNode block) {
    return (block.has("data") ? block.get("data") : block.at("/resource/blob")).asText("");
  }
}
