package dev.toolguardrails.properties;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import java.util.List;

/** A call that a model means to make, and what it sends instead, as models do. */
record Mistakes(JsonNode meant, String name, String text) {
  static final String TOOL = "purge_folder";
  static final String OLD_NAME = "clean_up";
  static final String SECRET = "hunter2";
  static final JsonNode SCHEMA =
      Values.parse(
          """
          {"type":"object","required":["folder","days","mode","owner"],"properties":{
            "folder":{"type":"string"},
            "days":{"type":"integer","minimum":1,"default":30},
            "mode":{"enum":["archive","delete"]},
            "dry_run":{"type":"boolean"},
            "comment":{"type":"string"},
            "api_key":{"type":"string"},
            "shards":{"type":"array","items":{"type":"integer"}},
            "owner":{"type":"object","required":["team"],"properties":{"team":{"type":"string"}}}}}
          """);

  private static final List<String> REQUIRED = Json.strings(SCHEMA.path("required"));

  static Mistakes draw(Values values) {
    ObjectNode meant =
        Json.object()
            .put("folder", values.oneOf(List.of("cache", "C:\\temp\\new", "é 😀")))
            .put("days", values.between(2, 99))
            .put("mode", values.oneOf(List.of("archive", "delete")))
            .put("dry_run", values.between(0, 1) == 0)
            .put("comment", "Old files. ".repeat(values.oneOf(List.of(1, 50))))
            .put("api_key", SECRET);
    meant.putArray("shards").add(values.between(0, 9)).add(values.between(10, 19));
    meant.putObject("owner").put("team", "storage");
    Json.keys(meant).stream()
        .filter(key -> !REQUIRED.contains(key) && values.between(0, 2) == 0)
        .forEach(meant::remove);
    ObjectNode sent = meant.deepCopy();
    Json.keys(meant).stream()
        .filter(key -> values.between(0, 4) == 0)
        .forEach(key -> spoil(sent, key, values));
    String name = values.oneOf(List.of(TOOL, TOOL, TOOL, "PurgeFolder", "purge_fodler", OLD_NAME));
    return new Mistakes(meant, name, misspell(sent.toString(), values));
  }

  private static void spoil(ObjectNode sent, String key, Values values) {
    JsonNode value = sent.get(key);
    switch (values.between(0, 4)) {
      case 0 -> sent.set(key.charAt(0) + key, sent.remove(key));
      case 1 ->
          sent.set(
              key,
              value.isTextual() ? Json.array().add(value) : TextNode.valueOf(value.toString()));
      case 2 ->
          sent.set(key, value.isTextual() ? Json.object().put("x", 1) : TextNode.valueOf("some"));
      case 3 -> {
        if (value.isObject()) {
          sent.setAll((ObjectNode) sent.remove(key));
        } else if (REQUIRED.contains(key)) {
          sent.put(key, " ");
        }
      }
      default -> sent.remove(REQUIRED.contains(key) ? key : "");
    }
  }

  private static String misspell(String json, Values values) {
    return switch (values.between(0, 9)) {
      case 0 -> "```json\n" + json + "\n```";
      case 1 -> TextNode.valueOf(json).toString();
      case 2 -> "{\"arguments\":" + json + "}";
      case 3 -> json + "}";
      case 4 -> json.substring(0, json.length() - 1);
      case 5 -> json.replaceFirst("(\"days\":)\\d+", "$1Infinity");
      default -> json;
    };
  }
}
