package dev.toolguardrails.internal.rules;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A field as a rule names it: {@code address.city}, {@code items[].sku}, or {@code address?.city}
 * where the parent may be absent. A backslash makes the next character part of a name.
 */
public record FieldPath(List<Step> steps) {
  /** One step down: into a field, or, with a null name, into each item of an array. */
  public record Step(@Nullable String name, boolean optional) {}

  public static FieldPath parse(String path) {
    Require.text(path, "field");
    List<Step> steps = new ArrayList<>();
    int at = 0;
    do {
      StringBuilder name = new StringBuilder();
      for (; at < path.length() && ".[?".indexOf(path.charAt(at)) < 0; at++) {
        at += path.charAt(at) == '\\' && at + 1 < path.length() ? 1 : 0;
        name.append(path.charAt(at));
      }
      boolean optional = path.startsWith("?", at);
      at += optional ? 1 : 0;
      steps.add(new Step(name.toString(), optional));
      for (; path.startsWith("[]", at); at += 2) {
        steps.add(new Step(null, true));
      }
      Require.that(
          !name.isEmpty() && (at == path.length() || path.charAt(at) == '.'),
          Text.quote(path, 80) + " is not a field path such as address.city or items[].sku");
    } while (++at <= path.length());
    return new FieldPath(List.copyOf(steps));
  }

  /** The last field name on the path. */
  public String leaf() {
    return steps.stream()
        .map(Step::name)
        .filter(Objects::nonNull)
        .reduce("", (outer, inner) -> inner);
  }
}
