package dev.toolguardrails.internal.policy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.rules.FieldPath;
import java.util.ArrayList;
import java.util.List;

/** A field that a rule compares between two calls, and how the rule wrote it. */
public record NamedField(String text, FieldPath path) {

  public static NamedField of(String text) {
    return new NamedField(text, FieldPath.parse(text));
  }

  /** Its values, one for each item where it is in a list; empty if any cannot be judged. */
  public List<JsonNode> valuesIn(SentArguments sent) {
    List<JsonNode> values = new ArrayList<>();
    return collect(sent, sent.tree(), 0, values) ? values : List.of();
  }

  private boolean collect(SentArguments sent, JsonNode value, int step, List<JsonNode> values) {
    if (step == path.steps().size()) {
      return !value.isMissingNode() && !value.isNull() && values.add(value);
    }
    String name = path.steps().get(step).name();
    if (name == null) {
      return value.isArray()
          && Json.values(value).allMatch(item -> collect(sent, item, step + 1, values));
    }
    return !sent.isAmbiguous(value, step == 0, name)
        && collect(sent, value.path(name), step + 1, values);
  }
}
