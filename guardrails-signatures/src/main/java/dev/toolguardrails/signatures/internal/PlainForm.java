package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;

/** A value of which the schema says everything. */
enum PlainForm implements Form {
  STRING,
  BOOLEAN;

  @Override
  public ObjectNode schema(Schemas schemas) {
    return Schemas.ofType(name().toLowerCase(Locale.ROOT));
  }
}
