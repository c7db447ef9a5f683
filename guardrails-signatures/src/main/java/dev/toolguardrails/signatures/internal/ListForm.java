package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;

/** A collection or an array. */
record ListForm(Slot item) implements Form {
  @Override
  public ObjectNode schema(Schemas schemas) {
    return Schemas.ofType("array").set("items", item.elementSchema(schemas));
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (!value.isArray()) {
      return value;
    }
    ArrayNode exact = Json.array();
    for (int i = 0; i < value.size(); i++) {
      exact.add(item.exact(value.get(i), at.item(i), faults));
    }
    return exact;
  }
}
