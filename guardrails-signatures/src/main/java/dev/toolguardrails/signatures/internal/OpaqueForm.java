package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.math.BigDecimal;
import java.math.MathContext;

/** Any JSON: an untyped value, or one that a deserializer of the application's reads. */
record OpaqueForm() implements Form {
  @Override
  public ObjectNode schema(Schemas schemas) {
    return Json.object();
  }

  /** Binders read a fraction as a double first, and here no type says that a string would do. */
  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (value.isFloatingPointNumber() && !fitsDouble(value.decimalValue())) {
      faults.expect(at, "this number as a string, as it would otherwise lose digits");
    }
    for (int i = 0; value.isArray() && i < value.size() && faults.areWanted(); i++) {
      exact(value.get(i), at.item(i), faults);
    }
    value.properties().forEach(field -> exact(field.getValue(), at.field(field.getKey()), faults));
    return value;
  }

  private static boolean fitsDouble(BigDecimal number) {
    double nearest = number.doubleValue();
    MathContext digits = new MathContext(number.stripTrailingZeros().precision());
    return Double.isFinite(nearest) && new BigDecimal(nearest).round(digits).compareTo(number) == 0;
  }
}
