package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;

import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One fault in words.
 *
 * @param fields where it is: none for the tool's name, the root for the arguments as a whole
 * @param text what follows the names of the fields
 * @param ofSeveral the same, said of this field along with others
 * @param notable whether it says more than the first line's list of missing fields does
 */
public record Finding(
    Violation.Code code,
    List<Location> fields,
    String text,
    String ofSeveral,
    @Nullable String hint,
    boolean notable) {
  static Finding ofTool(Violation.Code code, String text) {
    return new Finding(code, List.of(), text, text, null, true);
  }

  static Finding ofArguments(Violation.Code code, String text) {
    return new Finding(code, List.of(Location.ROOT), text, text, null, true);
  }

  public boolean isMissing() {
    return code == Violation.Code.MISSING_REQUIRED_FIELD;
  }

  /** The fields at fault, which leaves out the arguments as a whole. */
  public List<Location> namedFields() {
    return fields.stream().filter(field -> !field.isRoot()).toList();
  }

  /** The fields as a message names them: {@code a}, or {@code b or c}. */
  String label() {
    return namedFields().stream()
        .map(Location::toString)
        .collect(joining(isMissing() ? " or " : ", "));
  }

  String line() {
    return (label().isEmpty() ? text : label() + ": " + text) + (hint == null ? "" : " " + hint);
  }

  Violation violation() {
    return Violation.of(code, fields.isEmpty() ? "" : fields.get(0).pointer(), line());
  }

  /** The same fault as seen from the call that carries this one. */
  Finding within(Location name, Location arguments) {
    return new Finding(
        code,
        fields.isEmpty() ? List.of(name) : fields.stream().map(arguments::resolve).toList(),
        text,
        ofSeveral,
        hint,
        notable);
  }
}
