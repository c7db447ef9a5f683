package dev.toolguardrails.config;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.FieldChecks;
import dev.toolguardrails.schema.JsonType;
import dev.toolguardrails.schema.ToolSchema;
import java.util.List;
import java.util.stream.Stream;

/** Reads the rules for one field. */
final class FieldReader {
  private static final List<String> KEYS =
      List.of(
          "type",
          "allowEmpty",
          "allowMarkup",
          "minLength",
          "maxLength",
          "minItems",
          "maxItems",
          "minimum",
          "maximum",
          "allowedValues",
          "pattern",
          "closed",
          "hint",
          "aliases",
          "sensitive",
          "hexDigest",
          "absolutePath",
          "relativePath",
          "pathUnder",
          "emailIn",
          "urlIn",
          "commandIn",
          "minWords",
          "minSentences",
          "containsAny",
          "noFiller");

  private final ToolSchema.Builder rules;
  private final String field;

  private FieldReader(ToolSchema.Builder rules, String field) {
    this.rules = rules;
    this.field = field;
  }

  static void read(Node node, ToolSchema.Builder rules) {
    node.forEach(KEYS, new FieldReader(rules, node.key())::rule);
  }

  private void rule(Node entry) {
    switch (entry.key()) {
      case "type" -> type(entry);
      case "minLength" -> rules.minLength(field, entry.integer());
      case "maxLength" -> rules.maxLength(field, entry.integer());
      case "minItems" -> rules.minItems(field, entry.integer());
      case "maxItems" -> rules.maxItems(field, entry.integer());
      case "minimum" -> rules.minimum(field, entry.number());
      case "maximum" -> rules.maximum(field, entry.number());
      case "allowedValues" ->
          rules.allowedValues(field, entry.items().stream().map(Node::json).toArray());
      case "pattern" -> rules.pattern(field, entry.text());
      case "hint" -> rules.hint(field, entry.text());
      case "aliases" -> Stream.of(entry.texts()).forEach(alias -> rules.alias(field, alias));
      case "hexDigest" -> rules.check(field, FieldChecks.hexDigest(count(entry)));
      case "minWords" -> rules.check(field, FieldChecks.minWords(count(entry)));
      case "minSentences" -> rules.check(field, FieldChecks.minSentences(count(entry)));
      case "containsAny" -> rules.check(field, FieldChecks.containsAny(entry.texts()));
      case "pathUnder" -> rules.check(field, FieldChecks.pathUnder(entry.texts()));
      case "emailIn" -> rules.check(field, FieldChecks.emailIn(entry.texts()));
      case "urlIn" -> rules.check(field, FieldChecks.urlIn(entry.texts()));
      case "commandIn" -> rules.check(field, FieldChecks.commandIn(entry.texts()));
      default -> flag(entry);
    }
  }

  private void flag(Node entry) {
    if (entry.key().equals("noFiller") && entry.isList()) {
      rules.check(field, FieldChecks.noFiller(entry.texts()));
    } else if (entry.flag()) {
      switch (entry.key()) {
        case "allowEmpty" -> rules.allowEmpty(field);
        case "allowMarkup" -> rules.allowMarkup(field);
        case "closed" -> rules.closed(field);
        case "sensitive" -> rules.sensitive(field);
        case "absolutePath" -> rules.check(field, FieldChecks.absolutePath());
        case "relativePath" -> rules.check(field, FieldChecks.relativePath());
        case "noFiller" -> rules.check(field, FieldChecks.noFiller());
        default -> throw entry.unhandled();
      }
    } else if (entry.key().equals("closed")) {
      rules.open(field);
    }
  }

  private void type(Node entry) {
    List<Node> names = entry.oneOrMore();
    Require.that(!names.isEmpty(), "type needs at least one type");
    JsonType[] types = new JsonType[names.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = names.get(i).choice(JsonType.values());
    }
    rules.type(field, types[0], types);
  }

  private static int count(Node entry) {
    return Require.atLeast(entry.integer(), 1, entry.key());
  }
}
