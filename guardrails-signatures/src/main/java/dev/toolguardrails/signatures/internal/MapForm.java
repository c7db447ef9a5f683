package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.util.Map;

/** A map. */
record MapForm(Slot key, Slot entry) implements Form {
  @Override
  public ObjectNode schema(Schemas schemas) {
    return Schemas.ofType("object").set("additionalProperties", entry.elementSchema(schemas));
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (!value.isObject()) {
      return value;
    }
    ObjectNode exact = Json.object();
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      String name = field.getKey();
      if (faults.areWanted()) {
        Faults ofKey = Faults.kept();
        key.exact(TextNode.valueOf(name), at, ofKey);
        ofKey.first().ifPresent(words -> faults.expect(at, "each key to be " + words));
      }
      exact.set(name, entry.exact(field.getValue(), at.field(name), faults));
    }
    return exact;
  }
}
