package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The keywords that apply further schemas to the same value.
 *
 * @param dependents the schema that applies when a field is given
 */
public record Composition(
    @Nullable Reference reference,
    List<Schema> allOf,
    List<Choice> choices,
    @Nullable Schema not,
    @Nullable Conditional conditional,
    Map<String, Schema> dependents) {

  /** {@code anyOf}, or if exclusive, {@code oneOf}. */
  public record Choice(List<Schema> branches, boolean exclusive) {}

  /** {@code if}, {@code then} and {@code else}. */
  public record Conditional(Schema condition, Schema then, Schema otherwise) {}

  /** A {@code $ref}. The compiler sets its target last, which is what allows recursion. */
  public static final class Reference {
    private Schema target = Schema.UNKNOWN;

    Schema target() {
      return target;
    }

    void pointAt(Schema schema) {
      target = schema;
    }
  }

  static Composition of(Reference reference) {
    return new Composition(reference, List.of(), List.of(), null, null, Map.of());
  }

  static Composition anyOf(List<Schema> branches) {
    return new Composition(
        null, List.of(), List.of(new Choice(branches, false)), null, null, Map.of());
  }

  /**
   * A broken part is left out, which makes its schema accept more. Under {@code not}, {@code if}
   * and {@code oneOf} that would block good calls, so there the keyword itself gives way.
   */
  static @Nullable Composition read(Keywords schema) {
    List<Choice> choices = new ArrayList<>();
    for (String keyword : List.of("anyOf", "oneOf")) {
      List<Schema> branches = schema.schemas(keyword);
      if (!branches.isEmpty()) {
        choices.add(new Choice(branches, keyword.equals("oneOf") && schema.isWhole(keyword)));
      }
    }
    Schema not = schema.schema("not");
    Composition composition =
        new Composition(
            schema.reference(),
            schema.schemas("allOf"),
            List.copyOf(choices),
            schema.isWhole("not") ? not : null,
            conditional(schema),
            dependents(schema));
    return composition.reference == null && composition.subschemas().isEmpty() ? null : composition;
  }

  /** The schemas written in place, which leaves out the target of the reference. */
  List<Schema> subschemas() {
    List<Schema> all = new ArrayList<>(allOf);
    choices.forEach(choice -> all.addAll(choice.branches));
    all.addAll(dependents.values());
    if (not != null) {
      all.add(not);
    }
    if (conditional != null) {
      all.addAll(List.of(conditional.condition, conditional.then, conditional.otherwise));
    }
    return all;
  }

  boolean check(JsonNode value, Location at, @Nullable Evaluated evaluated, Walk walk) {
    boolean valid = reference == null || walk.checkShared(reference.target, value, at, evaluated);
    for (int i = 0; i < allOf.size() && walk.goesOn(valid); i++) {
      valid &= walk.check(allOf.get(i), value, at, evaluated);
    }
    for (int i = 0; i < choices.size() && walk.goesOn(valid); i++) {
      valid &= checkChoice(choices.get(i), value, at, evaluated, walk);
    }
    if (not != null && walk.goesOn(valid) && walk.passesAsWritten(not, value, at, null)) {
      valid = walk.fail(Branches.forbidden(not, value, at));
    }
    return walk.goesOn(valid) && checkConditions(value, at, evaluated, walk) && valid;
  }

  private boolean checkConditions(
      JsonNode value, Location at, @Nullable Evaluated evaluated, Walk walk) {
    boolean valid = true;
    if (conditional != null) {
      boolean holds = walk.passesAsWritten(conditional.condition, value, at, evaluated);
      valid = walk.check(holds ? conditional.then : conditional.otherwise, value, at, evaluated);
    }
    if (!dependents.isEmpty()) {
      for (Map.Entry<String, Schema> dependent : dependents.entrySet()) {
        valid &=
            !Presence.isSet(value, dependent.getKey(), walk)
                || walk.check(dependent.getValue(), value, at, evaluated);
      }
    }
    return valid;
  }

  private static boolean checkChoice(
      Choice choice, JsonNode value, Location at, @Nullable Evaluated evaluated, Walk walk) {
    int matches = 0;
    for (int i = 0; i < choice.branches.size(); i++) {
      if (walk.passes(choice.branches.get(i), value, at, evaluated)) {
        matches++;
        if (!choice.exclusive && evaluated == null) {
          return true;
        }
      }
    }
    if (choice.exclusive && matches > 0 && walk.sawEmptyValue() && !walk.readsAsWritten()) {
      // A null taken as absent must not make two branches overlap, nor a blank hide an overlap.
      int asWritten = matchesAsWritten(choice, value, at, walk);
      matches = asWritten == 0 ? matches : asWritten;
    }
    boolean valid = choice.exclusive ? matches == 1 : matches > 0;
    if (!valid && walk.goesOn(false)) {
      new Branches(choice.branches, value, at, walk).explain(matches, evaluated);
    }
    return valid;
  }

  private static int matchesAsWritten(Choice choice, JsonNode value, Location at, Walk walk) {
    int matches = 0;
    for (Schema branch : choice.branches) {
      matches += walk.passesAsWritten(branch, value, at, null) ? 1 : 0;
    }
    return matches;
  }

  private static @Nullable Conditional conditional(Keywords schema) {
    Schema condition = schema.schema("if");
    if (condition == null) {
      return null;
    }
    if (!schema.isWhole("if")) {
      return new Conditional(Schema.ANYTHING, Schema.UNKNOWN, Schema.UNKNOWN);
    }
    return new Conditional(
        condition,
        Objects.requireNonNullElse(schema.schema("then"), Schema.ANYTHING),
        Objects.requireNonNullElse(schema.schema("else"), Schema.ANYTHING));
  }

  private static Map<String, Schema> dependents(Keywords schema) {
    Map<String, Schema> dependents = new LinkedHashMap<>(schema.schemasByName("dependencies"));
    dependents.putAll(schema.schemasByName("dependentSchemas"));
    return dependents.isEmpty() ? Map.of() : dependents;
  }
}
