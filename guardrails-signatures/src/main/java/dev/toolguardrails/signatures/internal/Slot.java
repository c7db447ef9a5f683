package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Location;
import java.util.List;

/**
 * A place for a value: a parameter, a field, or an element of a container.
 *
 * @param bounds schema keywords that the model is shown too
 */
record Slot(Form form, boolean nullable, List<Constraint> constraints, ObjectNode bounds) {

  boolean refusesNull() {
    return constraints.stream().anyMatch(Constraint::refusesNull);
  }

  ObjectNode schema(Schemas schemas) {
    ObjectNode schema = form.schema(schemas);
    if (schemas.isEnforced()) {
      constraints.forEach(constraint -> schema.setAll(constraint.keywords().deepCopy()));
    }
    return schema.setAll(bounds.deepCopy());
  }

  ObjectNode elementSchema(Schemas schemas) {
    return nullable && schemas.isEnforced() ? Schemas.orNull(schema(schemas)) : schema(schemas);
  }

  /** As {@link Form#exact}, for null and a missing node too. */
  JsonNode exact(JsonNode value, Location at, Faults faults) {
    boolean given = Form.isGiven(value);
    JsonNode exact = given ? form.exact(value, at, faults) : value;
    if (!constraints.isEmpty() && faults.areWanted() && !faults.hasAt(at)) {
      for (Constraint constraint : constraints) {
        if (given ? !constraint.test().test(value) : constraint.refusesNull()) {
          faults.expect(at, constraint.words());
        }
      }
    }
    return exact;
  }
}
