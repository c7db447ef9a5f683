package dev.toolguardrails.signatures.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;

/** A local date or time, for a binder that takes one as an object of numbers as well as text. */
record CalendarForm(TextForm text) implements Form {
  private static final String DATE = "{\"year\":2025,\"month\":1,\"day\":31}";
  private static final String TIME = "{\"hour\":9,\"minute\":30}";
  private static final Map<Class<?>, String> SAMPLES =
      Map.of(
          LocalDate.class, DATE,
          LocalTime.class, TIME,
          LocalDateTime.class, "{\"date\":" + DATE + ",\"time\":" + TIME + "}");

  /** The form that also takes the object, if the binder does. */
  static Form orElse(TextForm text) {
    String sample = SAMPLES.get(text.spelling().type());
    return sample != null && text.probe().takes(Json.parse(sample)) ? new CalendarForm(text) : text;
  }

  @Override
  public ObjectNode schema(Schemas schemas) {
    ObjectNode schema = objectLike(Json.parse(sample()), schemas);
    return schemas.isEnforced() ? schema.setAll(Schemas.ofType("object", "string")) : schema;
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    if (!value.isObject()) {
      return text.exact(value, at, faults);
    }
    if (faults.areWanted() && !(fitsInts(value) && text.probe().takes(value))) {
      faults.expect(at, text.spelling().noun() + ", such as " + sample());
    }
    return value;
  }

  private String sample() {
    return requireNonNull(SAMPLES.get(text.spelling().type()));
  }

  /** The binder would cut a larger number down to some other day. */
  private static boolean fitsInts(JsonNode value) {
    return value.isNumber()
        ? value.canConvertToInt()
        : Json.values(value).allMatch(CalendarForm::fitsInts);
  }

  private static ObjectNode objectLike(JsonNode sample, Schemas schemas) {
    if (!sample.isObject()) {
      return Schemas.ofType("integer");
    }
    ObjectNode schema = Schemas.ofType("object");
    ObjectNode properties = schema.putObject("properties");
    ArrayNode required = schema.putArray("required");
    for (String name : Json.keys(sample)) {
      properties.set(name, objectLike(sample.path(name), schemas));
      required.add(name);
    }
    if (sample.has("minute")) {
      for (String name : List.of("second", "nano")) {
        properties.set(name, Schemas.ofType("integer"));
        if (!schemas.isEnforced()) {
          required.add(name);
        }
      }
    }
    return schema;
  }
}
