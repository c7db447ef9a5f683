package dev.toolguardrails.internal.validate;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Compiles JSON Schema. What is broken or unsupported is reported and left out. */
public final class SchemaCompiler {
  /** A compiled schema, and a line for each part of it that is not enforced as meant. */
  public record Compiled(Schema schema, List<String> problems) {}

  private record Problem(Location at, String what) {}

  private record Link(Composition.Reference reference, References.Target target, Location at) {}

  /** Opening one dead end can uncover the next, as with listed values that move to the items. */
  private static final int MOST_MENDINGS = 3;

  private static final Pattern KNOWN_DIALECT =
      Pattern.compile(
          "https?://json-schema\\.org/(draft-0[4-7]/|draft/(2019-09|2020-12)/)?schema#?");

  private final JsonNode document;
  private final boolean asWritten;
  private final List<Part> parts = new ArrayList<>();
  private final boolean legacy;
  private final IdentityHashMap<JsonNode, Schema> compiled = new IdentityHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final Set<Problem> problems = new LinkedHashSet<>();
  private final Set<Location> incomplete = new HashSet<>();
  private @Nullable References references;

  SchemaCompiler(JsonNode document, boolean asWritten) {
    this.document = document;
    this.asWritten = asWritten;
    this.legacy = document.path("$schema").asText().contains("draft-0");
  }

  /** Compiles a schema exactly as it is written. */
  public static Compiled compile(String json) {
    return compile(json, Conventions.PLAIN);
  }

  /** Unless the conventions are plain, reads a schema's own mistakes so that calls can pass. */
  public static Compiled compile(String json, Conventions conventions) {
    try {
      return new SchemaCompiler(Json.parse(json), conventions.plain()).compileDocument();
    } catch (JsonSyntaxException e) {
      return new Compiled(Schema.UNKNOWN, List.of("the schema is not JSON: " + e.getMessage()));
    }
  }

  private Compiled compileDocument() {
    reportUnknownDialect();
    Schema root = compileAndLink();
    for (int i = 0; i < MOST_MENDINGS && openDeadEnds(); i++) {
      root = compileAndLink();
    }
    if (!links.isEmpty() && !incomplete.isEmpty()) {
      // Only now is it known which references lead to something that was left out.
      markReferencesToIncomplete();
      root = compileAndLink();
    }
    return new Compiled(
        root,
        problems.stream()
            .map(problem -> "#" + Text.line(problem.at.pointer(), 300) + ": " + problem.what)
            .toList());
  }

  private void reportUnknownDialect() {
    JsonNode dialect = document.path("$schema");
    if (dialect.isTextual() && !KNOWN_DIALECT.matcher(dialect.textValue()).matches()) {
      problems.add(
          new Problem(
              Location.ROOT.field("$schema"),
              Text.quote(dialect.textValue(), 120)
                  + " is not a known dialect, and is read as draft "
                  + (legacy ? "7" : "2020-12")));
    }
  }

  /** Reports what no value can pass, and returns whether the document was edited. */
  private boolean openDeadEnds() {
    List<DeadEnd> found = DeadEnds.in(parts);
    for (DeadEnd deadEnd : found) {
      String what = deadEnd.why() + ", so no value can pass";
      if (asWritten) {
        problems.add(new Problem(deadEnd.at(), what));
      } else {
        problem(deadEnd.at(), what + "; " + deadEnd.remedy());
        deadEnd.edit().run();
      }
    }
    return !asWritten && !found.isEmpty();
  }

  private Schema compileAndLink() {
    compiled.clear();
    links.clear();
    parts.clear();
    Schema root = compile(document, Location.ROOT);
    // The list grows as targets are compiled; a loop keeps long chains off the stack.
    for (int i = 0; i < links.size(); i++) {
      Link link = links.get(i);
      link.reference.pointAt(compile(link.target.node(), link.target.at()));
    }
    Map<Composition.Reference, Location> places = new HashMap<>();
    links.forEach(link -> places.put(link.reference, link.at));
    Cycles cycles =
        new Cycles((reference, why) -> problem(requireNonNull(places.get(reference)), why));
    links.forEach(link -> cycles.cutFrom(link.reference.target()));
    return root;
  }

  private void markReferencesToIncomplete() {
    int before;
    do {
      before = incomplete.size();
      for (int i = links.size() - 1; i >= 0; i--) {
        if (incomplete.contains(links.get(i).target.at())) {
          markIncomplete(links.get(i).at);
        }
      }
    } while (incomplete.size() > before);
  }

  Schema compile(JsonNode node, Location at) {
    if (node.isBoolean()) {
      return node.booleanValue() ? Schema.ANYTHING : Schema.NOTHING;
    }
    if (!(node instanceof ObjectNode object)) {
      problem(at, "must be a schema");
      return Schema.UNKNOWN;
    }
    Schema schema = compiled.get(node);
    if (schema == null) {
      Keywords keywords = new Keywords(node, at, this);
      schema = read(keywords).shared();
      parts.add(new Part(object, at, schema));
      schema = keywords.get("nullable").booleanValue() ? orNull(schema) : schema;
      compiled.put(node, schema);
    }
    return schema;
  }

  private Schema read(Keywords keywords) {
    // Before 2019, a reference hides its siblings.
    Composition.Reference alone = legacy ? keywords.reference() : null;
    if (alone != null) {
      return Schema.of(Composition.of(alone), Schema.Notes.read(keywords, null));
    }
    int types = Types.read(keywords);
    ValueSet values = ValueSet.read(keywords);
    if (values != null && !asWritten) {
      values = ListedValues.withForgottenNull(values, types, keywords);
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

  void problem(Location at, String what) {
    problems.add(new Problem(at, what));
    markIncomplete(at);
  }

  private void markIncomplete(Location at) {
    incomplete.add(Location.ROOT);
    incomplete.addAll(at.steps());
  }

  boolean hasProblemWithin(Location at) {
    return incomplete.contains(at);
  }

  boolean readsAsWritten() {
    return asWritten;
  }

  /** Whether the document names draft 7 or an earlier one. */
  boolean isLegacy() {
    return legacy;
  }
}
