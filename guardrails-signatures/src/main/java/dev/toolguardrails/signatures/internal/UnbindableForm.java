package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;

/** A type that the binder cannot make from any value. */
record UnbindableForm() implements Form {
  static final String WORDS =
      "no value, as the tool cannot read one here; if it needs one, tell the user";

  @Override
  public ObjectNode schema(Schemas schemas) {
    return Json.object();
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    faults.expect(at, WORDS);
    return value;
  }
}
