package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An object's declared and required fields, laid out for checking. A check mostly waits for memory,
 * so the few fields of most tools stand in two arrays, not behind a map's nodes. The collector
 * copies an object's first field next to it, which is why each holder on the way here declares its
 * link first, and why the names are not interned. Immutable.
 */
public final class FieldTable {
  private static final int MOST_SEARCHED = 16;

  /** The required names, then as many of the others as are worth searching. */
  private final String[] names;

  private final @Nullable Schema[] schemas;
  private final int required;
  private final Map<String, Schema> properties;

  FieldTable(Map<String, Schema> properties, List<String> required) {
    this.properties = properties;
    this.required = required.size();
    this.names =
        Stream.concat(
                required.stream(),
                properties.keySet().stream()
                    .limit(MOST_SEARCHED)
                    .filter(name -> !required.contains(name)))
            .toArray(String[]::new);
    this.schemas =
        Stream.of(names)
            .map(properties::get)
            .map(schema -> schema == null ? null : schema.withoutNotes())
            .toArray(Schema[]::new);
  }

  /** What a declared field's value must pass, possibly without the schema's notes. */
  @Nullable Schema get(String name) {
    for (int i = 0; i < names.length && i < MOST_SEARCHED; i++) {
      if (names[i].equals(name)) {
        return schemas[i];
      }
    }
    return properties.get(name);
  }

  /** Whether no required field is absent, null or blank. */
  boolean requiredAreFilledIn(JsonNode object) {
    for (int i = 0; i < required; i++) {
      JsonNode value = object.get(names[i]);
      if (value == null || Presence.looksEmpty(value)) {
        return false;
      }
    }
    return true;
  }
}
