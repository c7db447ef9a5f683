package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.rules.FieldRules;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Compiles curated rules to the same model as JSON Schema. */
final class CuratedCompiler {
  private CuratedCompiler() {}

  static Schema compile(FieldRules rules) {
    ObjectNode written = rules.keywords().deepCopy();
    rules.types().forEach(written.putArray("type")::add);
    Keywords keywords = new Keywords(written, Location.ROOT, new SchemaCompiler(written, true));
    ValueSet values = ValueSet.read(keywords);
    boolean emptyMeant = rules.emptyAllowed() || Schema.Notes.read(keywords, values).emptyMeant();
    FieldRules items = rules.items();
    return new Schema(
        Types.read(keywords),
        values,
        NumberRules.read(keywords),
        StringRules.read(keywords),
        new ArrayRules(
            List.of(),
            items == null ? null : compile(items),
            Size.read(keywords, "minItems", "maxItems"),
            false,
            null,
            Size.ANY),
        object(rules),
        null,
        null,
        new Schema.Notes(
            List.of(),
            null,
            null,
            emptyMeant,
            rules.markupAllowed(),
            rules.hint(),
            List.copyOf(rules.checks())));
  }

  private static @Nullable ObjectRules object(FieldRules rules) {
    Boolean closed = rules.closed();
    if (rules.fields().isEmpty() && closed == null) {
      return null;
    }
    Map<String, Schema> properties = new LinkedHashMap<>();
    rules.fields().forEach((name, field) -> properties.put(name, compile(field)));
    Schema additional = closed == null ? null : Schema.ofTypes(closed ? 0 : Types.ANY);
    return new ObjectRules(
        ObjectRules.Origin.CURATED,
        properties,
        List.of(),
        additional,
        null,
        List.copyOf(rules.required()),
        Map.of(),
        List.copyOf(rules.groups()),
        Size.ANY);
  }
}
