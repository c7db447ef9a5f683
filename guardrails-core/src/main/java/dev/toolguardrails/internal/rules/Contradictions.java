package dev.toolguardrails.internal.rules;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.text.Require;
import java.util.List;

/** Finds curated rules that no value could pass. */
public final class Contradictions {
  private Contradictions() {}

  /**
   * Checks a tool's rules, alone and with each action's.
   *
   * @throws IllegalArgumentException naming the tool, the field and the rules that clash
   */
  public static void reject(String tool, ToolRules rules) {
    reject(tool + ": ", "", rules.arguments());
    for (String action : rules.actions().keySet()) {
      reject(tool + " " + action + ": ", "", rules.forAction(action).arguments());
    }
  }

  private static void reject(String tool, String path, FieldRules rules) {
    String field = tool + (path.isEmpty() ? "the arguments" : path);
    JsonNode keywords = rules.keywords();
    ordered(field, keywords, "minLength", "maxLength");
    ordered(field, keywords, "minItems", "maxItems");
    ordered(field, keywords, "minimum", "maximum");
    Require.that(
        !rules.emptyAllowed() || keywords.path("minLength").intValue() == 0,
        field + " has both allowEmpty and a minLength");
    List<String> types = rules.types();
    for (String implied : rules.impliedTypes()) {
      Require.that(
          types.contains(implied) || (implied.equals("number") && types.contains("integer")),
          field
              + " has type "
              + String.join(" or ", types)
              + ", but also rules for type "
              + implied);
    }
    for (FieldRules.Group group : rules.groups()) {
      long required =
          group.members().stream()
              .filter(member -> member.up().isRoot() && rules.required().contains(member.key()))
              .count();
      Require.that(
          !group.exclusive() || required < 2,
          tool + "exactly one of " + group.members() + " is allowed, but several are required");
    }
    rules
        .fields()
        .forEach((name, child) -> reject(tool, path.isEmpty() ? name : path + "." + name, child));
    FieldRules items = rules.items();
    if (items != null) {
      reject(tool, path + "[]", items);
    }
  }

  private static void ordered(String field, JsonNode keywords, String min, String max) {
    if (keywords.has(min) && keywords.has(max)) {
      Require.that(
          keywords.get(min).decimalValue().compareTo(keywords.get(max).decimalValue()) <= 0,
          field
              + " has "
              + min
              + " "
              + keywords.get(min).asText()
              + " above its "
              + max
              + " "
              + keywords.get(max).asText());
    }
  }
}
