package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The values of {@code enum} or {@code const}, in which 1 and 1.0 are the same. */
public final class ValueSet {
  private static final int SHORT_LIST = 16;

  private final List<JsonNode> values;
  private final Set<String> strings;
  private final Set<String> others = new HashSet<>();
  private int types;

  ValueSet(Collection<JsonNode> candidates) {
    Set<String> texts = new HashSet<>();
    List<JsonNode> distinct = new ArrayList<>();
    for (JsonNode value : candidates) {
      if (value.isTextual() ? texts.add(value.textValue()) : others.add(Json.fingerprint(value))) {
        distinct.add(value);
        types |= Types.of(value);
      }
    }
    values = List.copyOf(distinct);
    // The compact form would be slow for a long list whose hashes collide.
    strings = texts.size() <= SHORT_LIST ? Set.copyOf(texts) : texts;
  }

  static @Nullable ValueSet read(Keywords schema) {
    List<JsonNode> values = new ArrayList<>();
    boolean listed = schema.is("enum", JsonNode::isArray, "an array");
    if (listed) {
      schema.get("enum").forEach(values::add);
    }
    if (schema.has("const")) {
      JsonNode constant = schema.get("const");
      boolean possible = !listed || new ValueSet(values).contains(constant);
      return new ValueSet(possible ? List.of(constant) : List.of());
    }
    return listed ? new ValueSet(values) : null;
  }

  public List<JsonNode> list() {
    return values;
  }

  public boolean contains(JsonNode value) {
    if (value.isTextual()) {
      return strings.contains(value.textValue());
    }
    // Most numbers come spelt as they are listed, and a fingerprint costs more than a short search.
    return (value.isValueNode() && values.size() <= SHORT_LIST && values.contains(value))
        || (Types.has(types, Types.of(value)) && others.contains(Json.fingerprint(value)));
  }

  int types() {
    return types;
  }
}
