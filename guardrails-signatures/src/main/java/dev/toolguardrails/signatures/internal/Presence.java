package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonProperty;

/** Whether a parameter or field must be given. */
enum Presence {
  /** Nothing says that it may be left out. */
  ASSUMED,
  /** An annotation asks for it. */
  REQUIRED,
  /** The binder throws without it. */
  PRIMITIVE,
  OPTIONAL,
  /** Left out, it has a value of its own. */
  DEFAULTED;

  /** What its type and annotations say, for one that has no default. */
  static Presence of(Slot slot, Marks marks, Dialect dialect) {
    Swagger swagger = Swagger.of(marks, dialect);
    if (slot.refusesNull() || isInsistedOn(marks) || swagger.isRequired()) {
      return REQUIRED;
    }
    boolean optional =
        slot.nullable()
            || swagger.isOptional()
            || marks.saysNotRequired()
            || marks.members().stream().anyMatch(dialect::isOptional);
    return optional ? OPTIONAL : ASSUMED;
  }

  static boolean isInsistedOn(Marks marks) {
    return marks.get(JsonProperty.class).filter(JsonProperty::required).isPresent();
  }

  boolean isRequired() {
    return this != OPTIONAL && this != DEFAULTED;
  }
}
