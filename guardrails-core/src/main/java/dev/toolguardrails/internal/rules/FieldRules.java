package dev.toolguardrails.internal.rules;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rules for one value. What JSON Schema can say is kept as its keywords, so that one compiler
 * reads curated rules and tool definitions alike. Only a builder changes an instance, and it hands
 * out copies.
 */
public final class FieldRules {
  /** Fields of which at least one, or exactly one, must be given. */
  public record Group(List<Location> members, boolean exclusive) {
    /** The group with an alias added, if it holds the alias's field. */
    private Group with(Location alias, Location field) {
      return members.contains(field)
          ? new Group(
              Stream.concat(members.stream(), Stream.of(alias)).distinct().toList(), exclusive)
          : this;
    }
  }

  private final ObjectNode keywords;
  private final Map<String, FieldRules> fields = new LinkedHashMap<>();
  private final Set<String> required = new LinkedHashSet<>();
  private final List<Group> groups = new ArrayList<>();
  private final List<Function<JsonNode, Optional<String>>> checks = new ArrayList<>();
  private @Nullable FieldRules items;
  private @Nullable String hint;
  private @Nullable Boolean closed;
  private boolean emptyAllowed;
  private boolean markupAllowed;

  public FieldRules() {
    this(Json.object());
  }

  private FieldRules(ObjectNode keywords) {
    this.keywords = keywords;
  }

  public ObjectNode keywords() {
    return keywords;
  }

  public Map<String, FieldRules> fields() {
    return fields;
  }

  public Set<String> required() {
    return required;
  }

  public List<Group> groups() {
    return groups;
  }

  public List<Function<JsonNode, Optional<String>>> checks() {
    return checks;
  }

  public @Nullable FieldRules items() {
    return items;
  }

  public @Nullable String hint() {
    return hint;
  }

  public void hint(String text) {
    hint = text;
  }

  /** True if closed, false if opened, null if the rules leave that to the tool's definition. */
  public @Nullable Boolean closed() {
    return closed;
  }

  public void closed(boolean value) {
    closed = value;
  }

  public boolean emptyAllowed() {
    return emptyAllowed;
  }

  public void allowEmpty() {
    emptyAllowed = true;
  }

  public boolean markupAllowed() {
    return markupAllowed;
  }

  public void allowMarkup() {
    markupAllowed = true;
  }

  /** The rules at a path, which is declared by this. */
  public FieldRules at(List<FieldPath.Step> steps) {
    FieldRules rules = this;
    for (FieldPath.Step step : steps) {
      rules = rules.child(step.name());
    }
    return rules;
  }

  /** Requires the field at a path, and its parents short of an array or a step marked optional. */
  public void require(List<FieldPath.Step> steps) {
    FieldRules rules = this;
    for (int i = 0; i < steps.size(); i++) {
      FieldPath.Step step = steps.get(i);
      boolean isArray = i + 1 < steps.size() && steps.get(i + 1).name() == null;
      if (step.name() != null && !step.optional() && !isArray) {
        rules.required.add(step.name());
      }
      rules = rules.child(step.name());
    }
  }

  /** Adds a group to the innermost object that holds all of its members. */
  public void group(List<FieldPath> members, boolean exclusive) {
    List<FieldPath.Step> first = members.get(0).steps();
    int shared = 0;
    while (isShared(members, shared)) {
      shared++;
    }
    require(first.subList(0, shared));
    List<Location> relative = new ArrayList<>();
    for (FieldPath member : members) {
      at(member.steps());
      Location location = Location.ROOT;
      for (FieldPath.Step step : member.steps().subList(shared, member.steps().size())) {
        if (step.name() == null) {
          throw new IllegalArgumentException(
              "the members of a group must be in the same array item");
        }
        location = location.field(step.name());
      }
      relative.add(location);
    }
    at(first.subList(0, shared)).groups.add(new Group(List.copyOf(relative), exclusive));
  }

  /** A deep copy with the other's rules added; where both set a keyword, the other's counts. */
  public FieldRules plus(FieldRules other) {
    FieldRules sum = new FieldRules();
    sum.add(this);
    sum.add(other);
    return sum;
  }

  public FieldRules copy() {
    return plus(new FieldRules());
  }

  /** A copy in which each alias has its field's rules, and stands in for it where it is needed. */
  public FieldRules withAliases(Map<String, String> fieldByAlias) {
    FieldRules copy = copy();
    fieldByAlias.forEach(copy::addAlias);
    return copy;
  }

  /** The types given, or else the one that the other rules only make sense for. */
  public List<String> types() {
    if (keywords.has("type")) {
      return Json.strings(keywords.get("type"));
    }
    return impliedTypes().stream().limit(1).toList();
  }

  /** The types that the rules other than {@code type} speak of. */
  public List<String> impliedTypes() {
    Map<String, Boolean> implied = new LinkedHashMap<>();
    implied.put("object", !fields.isEmpty() || closed != null);
    implied.put("array", items != null || keywords.has("minItems") || keywords.has("maxItems"));
    implied.put(
        "string",
        keywords.has("minLength") || keywords.has("maxLength") || keywords.has("pattern"));
    implied.put("number", keywords.has("minimum") || keywords.has("maximum"));
    return implied.keySet().stream().filter(implied::get).toList();
  }

  private void addAlias(String alias, String field) {
    if (fields.containsKey(field)) {
      fields.put(alias, fields.get(field).plus(child(alias)));
    }
    if (required.remove(field)) {
      groups.add(new Group(List.of(Location.ROOT.field(field)), false));
    }
    groups.replaceAll(group -> group.with(Location.ROOT.field(alias), Location.ROOT.field(field)));
  }

  private void add(FieldRules other) {
    keywords.setAll(other.keywords.deepCopy());
    other.fields.forEach((name, rules) -> child(name).add(rules));
    if (other.items != null) {
      child(null).add(other.items);
    }
    required.addAll(other.required);
    groups.addAll(other.groups);
    checks.addAll(other.checks);
    hint = other.hint == null ? hint : other.hint;
    closed = other.closed == null ? closed : other.closed;
    emptyAllowed |= other.emptyAllowed;
    markupAllowed |= other.markupAllowed;
  }

  private FieldRules child(@Nullable String name) {
    if (name != null) {
      return fields.computeIfAbsent(name, key -> new FieldRules());
    }
    if (items == null) {
      items = new FieldRules();
    }
    return items;
  }

  private static boolean isShared(List<FieldPath> members, int index) {
    return members.stream()
        .allMatch(
            member ->
                index < member.steps().size() - 1
                    && Objects.equals(
                        member.steps().get(index).name(),
                        members.get(0).steps().get(index).name()));
  }
}
