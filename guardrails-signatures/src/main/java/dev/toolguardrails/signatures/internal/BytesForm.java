package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Location;

/** A {@code byte[]}: Base64 text, or its bytes one by one. */
record BytesForm(ListForm bytes, Probe probe) implements Form {
  @Override
  public ObjectNode schema(Schemas schemas) {
    ObjectNode schema = bytes.schema(schemas);
    return schemas.isEnforced() ? schema.setAll(Schemas.ofType("array", "string")) : schema;
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (value.isTextual() && faults.areWanted() && !probe.takes(value)) {
      faults.expect(at, "Base64 text, or an array of bytes");
    }
    return bytes.exact(value, at, faults);
  }
}
