package dev.toolguardrails.internal.validate;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.rules.FieldRules;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Decides whether a field counts as given: the empty and null rules. */
final class Presence {
  private Presence() {}

  /** Checks everything that asks for fields to be there. */
  static boolean check(ObjectRules rules, JsonNode object, Location at, Walk walk) {
    boolean valid =
        rules.table().requiredAreFilledIn(object)
            || checkRequired(rules, rules.required(), object, at, walk);
    for (int i = 0; i < rules.groups().size(); i++) {
      valid &= checkGroup(rules.groups().get(i), object, at, walk);
    }
    if (!rules.needs().isEmpty()) {
      for (Map.Entry<String, List<String>> need : rules.needs().entrySet()) {
        valid &=
            !isSet(object, need.getKey(), walk)
                || checkRequired(rules, need.getValue(), object, at, walk);
      }
    }
    return valid;
  }

  /** Whether a value is there, and neither null nor blank. */
  static boolean isFilled(JsonNode value) {
    return !value.isMissingNode() && !looksEmpty(value);
  }

  /** Whether a field triggers the rules that depend on it. */
  static boolean isSet(JsonNode object, String name, Walk walk) {
    return walk.conventions().plain() ? object.has(name) : object.hasNonNull(name);
  }

  /** Whether null for a declared field is judged by the field's schema, as any other value is. */
  static boolean isNullJudged(ObjectRules rules, Schema declared, Location at, Walk walk) {
    if (walk.conventions().plain()) {
      return true;
    }
    if (rules.origin() == ObjectRules.Origin.CURATED) {
      // A custom check never sees a null that its field may have.
      return walk.conventions().rejectsNulls() && !admitsNull(declared);
    }
    walk.noteEmptyValue();
    return walk.conventions().rejectsNulls() || (walk.readsAsWritten() && mayBeNull(at, walk));
  }

  /** Whether a null that was not judged counts towards the number of fields. */
  static boolean isNullCounted(ObjectRules rules, Location at, Walk walk) {
    return !rules.size().isAny() && allowsNull(rules, at, walk);
  }

  private static boolean checkRequired(
      ObjectRules rules, List<String> names, JsonNode object, Location at, Walk walk) {
    boolean valid = true;
    for (int i = 0; i < names.size() && walk.goesOn(valid); i++) {
      String name = names.get(i);
      JsonNode value = object.get(name);
      if (value == null
          || (looksEmpty(value) && !emptyCounts(rules, value, at.field(name), walk))) {
        valid = walk.fail(Fault.missing(List.of(at.field(name)), object.path(name)));
      }
    }
    return valid;
  }

  private static boolean checkGroup(
      FieldRules.Group group, JsonNode object, Location at, Walk walk) {
    List<Location> given = new ArrayList<>();
    for (Location member : group.members()) {
      JsonNode value = member.in(object);
      boolean blank =
          value.isTextual() && looksEmpty(value) && !allowsBlank(at.resolve(member), walk);
      if (!value.isMissingNode() && !value.isNull() && !blank) {
        given.add(at.resolve(member));
      }
    }
    if (given.isEmpty()) {
      return walk.fail(
          Fault.missing(
              group.members().stream().map(at::resolve).toList(), MissingNode.getInstance()));
    }
    return !group.exclusive() || given.size() == 1 || walk.fail(Fault.exclusive(given));
  }

  static boolean looksEmpty(JsonNode value) {
    return value instanceof TextNode text
        ? Text.isBlank(text.textValue())
        : value instanceof NullNode;
  }

  private static boolean emptyCounts(ObjectRules rules, JsonNode value, Location at, Walk walk) {
    walk.noteEmptyValue();
    return walk.conventions().plain()
        || (BlankMarker.isMeant(value) && rules.origin() != ObjectRules.Origin.CURATED)
        || (value.isNull() ? allowsNull(rules, at, walk) : allowsBlank(at, walk));
  }

  private static boolean allowsBlank(Location at, Walk walk) {
    return walk.conventions().plain()
        || walk.readsAsWritten()
        || walk.conventions().isReplacement(requireNonNull(at.key()))
        || walk.shapeAt(at).parts().anyMatch(part -> part.notes().emptyMeant());
  }

  /** The rules that ask for a field need not be the ones that give its type, so all are asked. */
  private static boolean allowsNull(ObjectRules rules, Location at, Walk walk) {
    Schema declared = rules.properties().get(at.key());
    if (rules.origin() == ObjectRules.Origin.CURATED) {
      // Curated rules allow it only in so many words.
      return declared != null
          && (declared.types() != Types.ANY || declared.values() != null)
          && admitsNull(declared);
    }
    boolean allowedHere =
        declared == null
            ? walk.definedAt(at).isDeclared()
            : walk.passes(declared, NullNode.instance, at, null);
    return allowedHere && mayBeNull(at, walk);
  }

  private static boolean mayBeNull(Location at, Walk walk) {
    return Types.has(walk.definedAt(at).types(), Types.NULL);
  }

  private static boolean admitsNull(Schema curated) {
    return Types.has(curated.types(), Types.NULL)
        && (curated.values() == null || curated.values().contains(NullNode.instance));
  }
}
