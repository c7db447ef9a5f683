package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compiles JSON Schema. What is broken or unsupported is reported and left out. */
public final class SchemaCompiler {
  /** A compiled schema, and a line for each part of it that is not enforced as meant. */
  public record Compiled(Schema schema, List<String> problems) {}

  private record Problem(Location at, String what) {}

  private record Link(Composition.Reference reference, References.Target target, Location at) {}

  private final JsonNode document;
  private final boolean legacy;
  private final IdentityHashMap<JsonNode, Schema> compiled = new IdentityHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final Set<Problem> problems = new LinkedHashSet<>();
  private final Set<Location> incomplete = new HashSet<>();
  private @Nullable References references;

  SchemaCompiler(JsonNode document) {
    this.document = document;
    this.legacy = document.path("$schema").asText().contains("draft-0");
  }

  public static Compiled compile(String json) {
    try {
      return new SchemaCompiler(Json.parse(json)).compileDocument();
    } catch (JsonSyntaxException e) {
      return new Compiled(Schema.UNKNOWN, List.of("the schema is not JSON: " + e.getMessage()));
    }
  }

  private Compiled compileDocument() {
    Schema root = compile(document, Location.ROOT);
    // The list grows as targets are compiled; a loop keeps long chains off the stack.
    for (int i = 0; i < links.size(); i++) {
      Link link = links.get(i);
      link.reference.pointAt(compile(link.target.node(), link.target.at()));
    }
    Map<Schema, Boolean> finished = new HashMap<>();
    links.forEach(link -> cutCycles(link.reference.target(), finished));
    return new Compiled(
        root,
        problems.stream()
            .map(problem -> "#" + Text.line(problem.at.pointer(), 300) + ": " + problem.what)
            .toList());
  }

  Schema compile(JsonNode node, Location at) {
    if (node.isBoolean()) {
      return node.booleanValue() ? Schema.ANYTHING : Schema.NOTHING;
    }
    if (!node.isObject()) {
      problem(at, "must be a schema");
      return Schema.UNKNOWN;
    }
    Schema schema = compiled.get(node);
    if (schema == null) {
      Keywords keywords = new Keywords(node, at, this);
      schema = read(keywords, at);
      schema = keywords.get("nullable").booleanValue() ? orNull(schema) : schema;
      compiled.put(node, schema);
    }
    return schema;
  }

  private Schema read(Keywords keywords, Location at) {
    // Before 2019, a reference hides its siblings.
    Composition.Reference alone = legacy ? keywords.reference() : null;
    if (alone != null) {
      return Schema.of(Composition.of(alone), Schema.Notes.read(keywords, null));
    }
    int types = Types.read(keywords);
    ValueSet values = ValueSet.read(keywords);
    if (values != null && !Types.has(values.types(), types)) {
      // Enforced as written all the same: which of the two was meant cannot be told.
      problems.add(
          new Problem(
              at,
              "none of the listed values is "
                  + (types == Types.ANY ? "possible" : Types.describe(types))
                  + ", so no value can pass"));
    }
    return new Schema(
        types,
        values,
        NumberRules.read(keywords),
        StringRules.read(keywords),
        ArrayRules.read(keywords),
        ObjectRules.read(keywords),
        Composition.read(keywords),
        Unevaluated.read(keywords),
        Schema.Notes.read(keywords, values));
  }

  private static Schema orNull(Schema schema) {
    return Schema.of(
        Composition.anyOf(List.of(schema, Schema.ofTypes(Types.NULL))), Schema.Notes.NONE);
  }

  Composition.Reference reference(JsonNode schema, Location at) {
    if (references == null) {
      references = new References(document, legacy);
    }
    Composition.Reference reference = new Composition.Reference();
    try {
      links.add(new Link(reference, references.resolve(schema), at));
    } catch (IllegalArgumentException e) {
      problem(at, String.valueOf(e.getMessage()));
    }
    return reference;
  }

  /** A schema that reaches itself without descending into the value would never finish. */
  private void cutCycles(Schema schema, Map<Schema, Boolean> finished) {
    Composition composition = schema.composition();
    if (composition == null || finished.putIfAbsent(schema, false) != null) {
      return;
    }
    Composition.Reference reference = composition.reference();
    if (reference != null && reachesOpen(reference.target(), finished)) {
      reference.pointAt(Schema.UNKNOWN);
      links.stream()
          .filter(link -> link.reference.equals(reference))
          .forEach(link -> problem(link.at, "refers to itself in a circle"));
    } else if (reference != null) {
      cutCycles(reference.target(), finished);
    }
    composition.subschemas().forEach(part -> cutCycles(part, finished));
    finished.put(schema, true);
  }

  /** Whether a schema is, or holds in place, one whose visit has not finished. */
  private static boolean reachesOpen(Schema schema, Map<Schema, Boolean> finished) {
    Boolean state = finished.get(schema);
    if (state != null || schema.composition() == null) {
      return state != null && !state;
    }
    return schema.composition().subschemas().stream().anyMatch(part -> reachesOpen(part, finished));
  }

  void problem(Location at, String what) {
    problems.add(new Problem(at, what));
    incomplete.addAll(at.steps());
  }

  boolean hasProblemWithin(Location at) {
    return incomplete.contains(at);
  }

  /** Whether the document names draft 7 or an earlier one. */
  boolean isLegacy() {
    return legacy;
  }
}
