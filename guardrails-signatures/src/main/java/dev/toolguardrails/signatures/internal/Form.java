package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Location;
import java.util.Set;

/** The JSON that stands for one Java type. Immutable once its signature has been read. */
interface Form {

  /** A new schema of the values. */
  ObjectNode schema(Schemas schemas);

  /**
   * Notes what is wrong with a value beyond what its schema says, and returns it as the binder
   * needs it. The value is not null, is left unchanged, and need not have passed the schema.
   */
  default JsonNode exact(JsonNode value, Location at, Faults faults) {
    return value;
  }

  /** Whether every value of this form holds one of that bean. */
  default boolean alwaysHolds(BeanForm bean, Set<Form> seen) {
    return false;
  }

  static boolean isGiven(JsonNode value) {
    return !value.isMissingNode() && !value.isNull();
  }
}
