package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The keywords for arrays.
 *
 * @param prefix the schemas of the first items
 * @param rest the schema of the items after those
 * @param matches how many items must pass {@code contains}
 */
public record ArrayRules(
    List<Schema> prefix,
    @Nullable Schema rest,
    Size size,
    boolean unique,
    @Nullable Schema contains,
    Size matches) {
  static @Nullable ArrayRules read(Keywords schema) {
    boolean oldTuple = schema.get("items").isArray();
    List<Schema> prefix = schema.schemas(oldTuple ? "items" : "prefixItems");
    Schema rest = schema.schema(oldTuple ? "additionalItems" : "items");
    Size size = Size.read(schema, "minItems", "maxItems");
    if (rest != null && rest.types() == 0) {
      size = size.and(new Size(0, prefix.size()));
      rest = null;
    }
    boolean unique =
        schema.is("uniqueItems", JsonNode::isBoolean, "true or false")
            && schema.get("uniqueItems").booleanValue();
    Schema contains = schema.schema("contains");
    if (prefix.isEmpty() && rest == null && size.isAny() && !unique && contains == null) {
      return null;
    }
    return new ArrayRules(
        prefix,
        rest,
        size,
        unique,
        contains,
        new Size(schema.count("minContains", 1), schema.count("maxContains", Integer.MAX_VALUE)));
  }

  @Nullable Schema item(int index) {
    return index < prefix.size() ? prefix.get(index) : rest;
  }

  boolean check(JsonNode array, Location at, @Nullable Evaluated evaluated, Walk walk) {
    boolean valid =
        size.admits(array.size())
            || walk.fail(Fault.size(at, array, size.describe("item"), array.size()));
    for (int i = 0; i < array.size() && walk.goesOn(valid); i++) {
      Schema item = item(i);
      if (item == null) {
        break;
      }
      valid &= walk.check(item, array.get(i), at.item(i), null);
      Evaluated.item(evaluated, i);
    }
    if (unique && walk.goesOn(valid)) {
      valid &= checkUnique(array, at, walk);
    }
    if (contains != null && walk.goesOn(valid)) {
      valid &= checkContains(contains, array, at, evaluated, walk);
    }
    return valid;
  }

  private static boolean checkUnique(JsonNode array, Location at, Walk walk) {
    // The heaviest item has no twin, and reading it at every level of a tree would multiply the
    // cost.
    int unmatched = soleHeaviest(array);
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < array.size(); i++) {
      if (i != unmatched && !seen.add(Json.fingerprint(array.get(i)))) {
        return walk.fail(
            Fault.value(at.item(i), array.get(i), "a value that is not already in the array"));
      }
    }
    return true;
  }

  /** The index of the item that outweighs each of the others, or -1. */
  private static int soleHeaviest(JsonNode array) {
    int index = -1;
    long most = 0;
    for (int i = 0; i < array.size(); i++) {
      long weight = weight(array.get(i));
      if (weight >= most) {
        index = weight > most ? i : -1;
        most = weight;
      }
    }
    return index;
  }

  /** The values and characters in a value, which is the same for equal ones. */
  private static long weight(JsonNode value) {
    long weight = value.isTextual() ? 1L + value.textValue().length() : 1;
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      weight += field.getKey().length();
    }
    for (JsonNode inner : value) {
      weight += weight(inner);
    }
    return weight;
  }

  private boolean checkContains(
      Schema wanted, JsonNode array, Location at, @Nullable Evaluated evaluated, Walk walk) {
    int count = 0;
    for (int i = 0; i < array.size(); i++) {
      if (walk.passes(wanted, array.get(i), at.item(i), null)) {
        count++;
        Evaluated.item(evaluated, i);
      }
    }
    if (matches.admits(count)) {
      return true;
    }
    String kind =
        wanted.values() == null
            ? " of the required kind"
            : " equal to " + Fault.choices(wanted.values().list());
    return walk.fail(Fault.size(at, array, matches.describe("item") + kind, count));
  }
}
