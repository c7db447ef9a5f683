package dev.toolguardrails.config;

import static java.util.stream.Collectors.toSet;

import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.ToolSchema;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the rules for a tool's arguments, with those of its actions. */
final class RulesReader {
  /** The keys that a tool and an action share, in the order they are applied. */
  private static final List<String> SHARED_KEYS =
      List.of(
          "optional",
          "fields",
          "required",
          "requiredAny",
          "exactlyOne",
          "closed",
          "carriesCalls",
          "example",
          "documentation");

  /** The keys that make up a tool's rules. */
  static final List<String> KEYS = plus(SHARED_KEYS, "actionField", "actions");

  private static final List<String> CARRIER_KEYS = List.of("calls", "nameField", "argumentsField");

  private final List<String> actionKeys;
  private final Set<String> inheritedActions;
  private final @Nullable String contradiction;

  /** With a contradiction, the reader looks for the line that brings it about. */
  private RulesReader(
      List<String> actionKeys, @Nullable ToolSchema base, @Nullable String contradiction) {
    this.inheritedActions =
        base == null
            ? Set.of()
            : ToolRules.of(base).actions().keySet().stream().map(ToolNames::fold).collect(toSet());
    this.actionKeys = actionKeys;
    this.contradiction = contradiction;
  }

  /**
   * Reads the {@link #KEYS} of a mapping and leaves its other keys alone.
   *
   * @param base the rules to change, if any
   * @param otherActionKeys keys of an action that the caller reads
   */
  static ToolSchema read(
      String tool, Node node, @Nullable ToolSchema base, String... otherActionKeys) {
    List<String> actionKeys = plus(SHARED_KEYS, otherActionKeys);
    ToolSchema.Builder rules = new RulesReader(actionKeys, base, null).start(tool, node, base);
    try {
      return rules.build();
    } catch (IllegalArgumentException e) {
      RulesReader finder = new RulesReader(actionKeys, base, e.getMessage());
      finder.start(tool, node, base);
      throw finder.contradictionAt(node);
    }
  }

  /** Adds the {@link #KEYS} of a condition, in which listing a field does not make it optional. */
  static void addTo(ToolSchema.Builder rules, Node condition) {
    new RulesReader(List.of(), null, null).apply(condition, rules, false);
  }

  /** Whether a tool or action has any rule for arguments, as opposed to only a level, say. */
  static boolean hasRules(Node node) {
    for (Node entry : node.entries()) {
      if (entry.key().equals("actions")
          ? entry.entries().stream().anyMatch(RulesReader::hasRules)
          : KEYS.contains(entry.key())) {
        return true;
      }
    }
    return false;
  }

  static List<String> plus(List<String> keys, String... more) {
    List<String> all = new ArrayList<>(keys);
    Collections.addAll(all, more);
    return List.copyOf(all);
  }

  private ToolSchema.Builder start(String tool, Node node, @Nullable ToolSchema base) {
    ToolSchema.Builder rules = base == null ? ToolSchema.named(tool) : base.toBuilder();
    apply(node, rules, base == null);
    return rules;
  }

  private void apply(Node node, ToolSchema.Builder rules, boolean fresh) {
    rejectRequiredOptional(node);
    for (String key : KEYS) {
      Node entry = node.find(key);
      if (entry != null) {
        entry.read(rule -> rule(rule, rules, fresh));
        stopAtContradiction(entry, rules);
      }
    }
  }

  private void rule(Node entry, ToolSchema.Builder rules, boolean fresh) {
    switch (entry.key()) {
      case "optional" -> rules.optional(entry.texts());
      case "fields" -> fields(entry, rules, fresh);
      case "required" -> rules.required(entry.texts());
      case "requiredAny" -> groups(entry).forEach(group -> rules.requiredAny(group.texts()));
      case "exactlyOne" -> groups(entry).forEach(group -> rules.exactlyOne(group.texts()));
      case "closed" -> closed(entry.flag(), rules);
      case "carriesCalls" -> carrier(entry.withKeys(CARRIER_KEYS), rules);
      case "example" -> rules.example(entry.jsonObject());
      case "documentation" -> rules.documentation(URI.create(entry.text()));
      case "actionField" -> rules.actionField(entry.text());
      case "actions" -> actions(entry, rules);
      default -> throw entry.unhandled();
    }
  }

  private void fields(Node fields, ToolSchema.Builder rules, boolean fresh) {
    for (Node field : fields.entries()) {
      // Being listed declares a field, but must not lift what a pack requires.
      field.read(listed -> FieldReader.read(listed, fresh ? rules.optional(listed.key()) : rules));
      stopAtContradiction(field, rules);
    }
  }

  private void actions(Node actions, ToolSchema.Builder rules) {
    for (Node action : actions.entriesInAnyCase()) {
      boolean fresh = !inheritedActions.contains(ToolNames.fold(action.withKeys(actionKeys).key()));
      if (fresh || hasRules(action)) {
        action.read(known -> rules.action(known.key(), own -> apply(known, own, fresh)));
        stopAtContradiction(action, rules);
      }
    }
  }

  private void stopAtContradiction(Node entry, ToolSchema.Builder rules) {
    if (contradiction == null) {
      return;
    }
    try {
      rules.build();
    } catch (IllegalArgumentException e) {
      if (contradiction.equals(e.getMessage())) {
        throw contradictionAt(entry);
      }
    }
  }

  private ConfigException contradictionAt(Node node) {
    return node.error(contradiction + "; no call could pass, so change or remove one of them");
  }

  private static void rejectRequiredOptional(Node node) {
    Node required = node.find("required");
    Node optional = node.find("optional");
    if (required == null || optional == null) {
      return;
    }
    List<String> requiredFields = List.of(required.texts());
    for (Node field : optional.items()) {
      if (requiredFields.contains(field.text())) {
        throw field.error(
            Text.name(field.text()) + " is both required and optional; keep it in one list");
      }
    }
  }

  /** One group is a list of fields, and several are a list of such lists. */
  private static List<Node> groups(Node entry) {
    List<Node> items = entry.items();
    return !items.isEmpty() && items.get(0).isList() ? items : List.of(entry);
  }

  private static void closed(boolean closed, ToolSchema.Builder rules) {
    if (closed) {
      rules.closed();
    } else {
      rules.open();
    }
  }

  private static void carrier(Node entry, ToolSchema.Builder rules) {
    Node calls = entry.find("calls");
    rules.carriesCalls(
        calls == null ? "" : calls.text(),
        entry.get("nameField").text(),
        entry.get("argumentsField").text());
  }
}
