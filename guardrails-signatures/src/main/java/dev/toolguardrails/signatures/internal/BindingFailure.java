package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what a binder throws. Jackson 2's and Jackson 3's exceptions are known only by name. */
final class BindingFailure {
  private static final int DEEPEST_CAUSE = 20;

  private BindingFailure() {}

  /** Notes the fault at the deepest place that the exception names. */
  static void report(Throwable failure, Location start, JsonNode arguments, Faults faults) {
    Location at = start;
    for (Object step : path(failure)) {
      if (call(step, "getPropertyName", "getFieldName") instanceof String name
          && at.in(arguments).isObject()) {
        at = at.field(name);
      } else if (call(step, "getIndex") instanceof Integer index && at.in(arguments).has(index)) {
        at = at.item(index);
      }
    }
    if (flawOfClass(failure).isPresent()) {
      faults.expect(at, UnbindableForm.WORDS);
      return;
    }
    JsonNode given = start.in(arguments);
    faults.expect(
        at,
        "a value that the tool can read"
            + reason(failure)
                .map(words -> " (" + Reasons.withoutValues(words, given) + ")")
                .orElse(""));
  }

  /** The binder's words, if it blames the class and not the value. */
  static Optional<String> flawOfClass(Throwable failure) {
    return causes(failure)
        .filter(
            cause ->
                cause
                    .getClass()
                    .getSimpleName()
                    .matches("(InvalidDefinition|InaccessibleObject)Exception"))
        .map(
            cause ->
                Text.line(String.valueOf(cause.getMessage()).lines().findFirst().orElse(""), 400))
        .findFirst();
  }

  /** Jackson's own messages name classes and quote the input, so only the application's count. */
  static Optional<String> reason(Throwable failure) {
    Throwable root = causes(failure).reduce(failure, (outer, inner) -> inner);
    String message = root.getMessage();
    boolean ofJvm =
        root instanceof Error
            || (root instanceof NullPointerException
                && String.valueOf(message).startsWith("Cannot "));
    return message == null
            || message.isBlank()
            || ofJvm
            || root.getClass().getName().contains(".jackson.")
        ? Optional.empty()
        : Optional.of(message);
  }

  private static List<?> path(Throwable failure) {
    return causes(failure)
        .map(cause -> call(cause, "getPath") instanceof List<?> steps ? steps : List.of())
        .filter(steps -> !steps.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(DEEPEST_CAUSE);
  }

  /** The result of the first of these getters that a Jackson object has. */
  private static @Nullable Object call(Object target, String... names) {
    for (Method method : target.getClass().getMethods()) {
      if (List.of(names).contains(method.getName())
          && method.getParameterCount() == 0
          && method.getDeclaringClass().getName().contains(".jackson.")) {
        try {
          return method.invoke(target);
        } catch (ReflectiveOperationException closed) {
          return null;
        }
      }
    }
    return null;
  }
}
