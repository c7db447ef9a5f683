package dev.toolguardrails.internal.policy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.text.Spelling;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * A call's arguments, as a rule sees them.
 *
 * @param tree a missing node if they are not a JSON object
 * @param aliases the top-level field that each second name stands for in this tool
 */
public record SentArguments(JsonNode tree, Map<String, String> aliases) {

  /** Whether an object has another key that the tool may take for this field. */
  boolean isAmbiguous(JsonNode object, boolean topLevel, String field) {
    Set<String> names = new HashSet<>(Set.of(Spelling.squash(field)));
    if (topLevel) {
      String main = aliases.getOrDefault(field, field);
      names.add(Spelling.squash(main));
      aliases.forEach(
          (alias, target) -> {
            if (target.equals(main)) {
              names.add(Spelling.squash(alias));
            }
          });
    }
    return object.properties().stream()
        .anyMatch(
            other ->
                !other.getKey().equals(field)
                    && !other.getValue().isNull()
                    && names.contains(Spelling.squash(other.getKey())));
  }
}
