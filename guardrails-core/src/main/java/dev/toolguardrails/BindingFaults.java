package dev.toolguardrails;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.schema.BindingCheck;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the check that comes with a definition, and turns its answer into faults. */
final class BindingFaults {
  private static final int LONGEST_EXPECTATION = 300;

  private BindingFaults() {}

  static List<Fault> of(@Nullable ToolDefinition definition, Validator validator, JsonNode sent) {
    BindingCheck check = definition == null ? null : definition.check().orElse(null);
    if (check == null || !sent.isObject()) {
      return List.of();
    }
    JsonNode arguments = validator.unmarked(sent);
    return check.expectations(arguments).entrySet().stream()
        .map(wrong -> fault(locate(wrong.getKey(), arguments), arguments, wrong.getValue()))
        .toList();
  }

  private static Fault fault(Location at, JsonNode arguments, String expected) {
    JsonNode value = at.in(arguments);
    if (value.isMissingNode()) {
      return Fault.missing(List.of(at), value);
    }
    return Fault.of(
        at.isRoot() ? Fault.Kind.RULE : Fault.Kind.VALUE,
        at,
        value,
        Text.line(expected, LONGEST_EXPECTATION));
  }

  private static Location locate(String pointer, JsonNode arguments) {
    Location at = Location.ROOT;
    for (JsonPointer rest = JsonPointer.compile(pointer); !rest.matches(); rest = rest.tail()) {
      at =
          at.in(arguments).isArray() && rest.mayMatchElement()
              ? at.item(rest.getMatchingIndex())
              : at.field(rest.getMatchingProperty());
    }
    return at;
  }
}
