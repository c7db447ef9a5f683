package dev.toolguardrails.signatures.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads Bean Validation's annotations, by name, so that the built-in ones need no provider. Any
 * other, and a built-in one where the JSON does not show the Java value, is left to a validator.
 */
final class Constraints {
  private static final Pattern BUILT_IN =
      Pattern.compile("(jakarta|javax)\\.validation\\.constraints");

  private Constraints() {}

  /** The constraints of the default group, with repeated ones unpacked. */
  static List<Annotation> in(Marks marks) {
    return marks.annotations().stream()
        .flatMap(
            a ->
                Marks.attribute(a, "value") instanceof Annotation[] repeated
                    ? Stream.of(repeated)
                    : Stream.of(a))
        .filter(annotation -> meta(annotation).isPresent() && isInDefaultGroup(annotation))
        .distinct()
        .toList();
  }

  /**
   * A class's constraints that are on none of these properties: on itself, or on what it derives.
   */
  static List<Annotation> outside(Class<?> type, Set<String> properties) {
    List<AnnotatedElement> members = new ArrayList<>(Members.hierarchy(type).toList());
    Members.fields(type)
        .filter(field -> !properties.contains(field.getName()))
        .forEach(members::add);
    Members.hierarchy(type)
        .flatMap(each -> Stream.of(each.getDeclaredMethods()))
        .filter(method -> method.getParameterCount() == 0)
        .filter(method -> properties.stream().noneMatch(name -> Members.isGetterOf(method, name)))
        .forEach(members::add);
    return in(Marks.of(members));
  }

  /** Whether one on a method may be about its parameters; a built-in one is about its result. */
  static boolean spansParameters(Annotation constraint) {
    return !isBuiltIn(constraint);
  }

  static List<Constraint> read(Marks marks, Class<?> type, Form form, Reading reading) {
    List<Constraint> constraints = new ArrayList<>();
    for (Annotation annotation : in(marks)) {
      Constraint constraint =
          isBuiltIn(annotation) ? builtIn(annotation, type, form, reading.hasValidator()) : null;
      if (constraint == null) {
        reading.leaveToValidator(annotation);
      } else {
        constraints.add(constraint);
      }
    }
    return List.copyOf(constraints);
  }

  /** What a built-in constraint expects of a Java value, for a validator's finding. */
  static Optional<String> words(Annotation annotation, @Nullable Object value) {
    Class<?> type = value == null ? String.class : value.getClass();
    return isBuiltIn(annotation)
        ? Optional.ofNullable(describe(annotation, type, new OpaqueForm())).map(Constraint::words)
        : Optional.empty();
  }

  private static @Nullable Constraint builtIn(
      Annotation annotation, Class<?> type, Form form, boolean hasValidator) {
    boolean text = form == PlainForm.STRING && CharSequence.class.isAssignableFrom(type);
    boolean visible =
        switch (annotation.annotationType().getSimpleName()) {
          case "NotNull", "Null" -> true;
          case "AssertTrue", "AssertFalse" -> form == PlainForm.BOOLEAN;
          case "NotBlank", "Pattern", "Email" -> text;
          case "NotEmpty", "Size" -> text || form instanceof ListForm || form instanceof MapForm;
          // The application's validator has the application's clock.
          case "Past", "PastOrPresent", "Future", "FutureOrPresent" ->
              !hasValidator && (form instanceof TextForm || form instanceof CalendarForm);
          default -> text || form instanceof NumberForm;
        };
    return visible ? describe(annotation, type, form) : null;
  }

  private static @Nullable Constraint describe(Annotation annotation, Class<?> type, Form form) {
    String name = annotation.annotationType().getSimpleName();
    return switch (name) {
      case "NotNull" -> Constraint.of("a value", value -> true).refusingNull();
      case "Null" -> Constraint.of("no value", value -> false);
      case "AssertTrue" -> Constraint.of("true", JsonNode::asBoolean);
      case "AssertFalse" -> Constraint.of("false", value -> !value.asBoolean());
      case "NotBlank" ->
          Constraint.of("text that is not blank", v -> !v.asText().trim().isBlank())
              .refusingNull()
              .with("minLength", BigDecimal.ONE);
      case "NotEmpty" -> size(type, 1, Integer.MAX_VALUE).refusingNull();
      case "Size" -> size(type, number(annotation, "min"), number(annotation, "max"));
      case "Pattern" -> TextConstraints.pattern(annotation);
      case "Email" -> TextConstraints.email(annotation);
      case "Past", "PastOrPresent", "Future", "FutureOrPresent" -> TimeConstraints.of(name, form);
      default -> NumberConstraints.of(name, annotation, form);
    };
  }

  static int number(Annotation annotation, String attribute) {
    return (Integer) requireNonNull(Marks.attribute(annotation, attribute));
  }

  /** As in Java, text is counted in UTF-16 units, and a set without its duplicates. */
  private static Constraint size(Class<?> type, int least, int most) {
    boolean text = CharSequence.class.isAssignableFrom(type);
    boolean set = Set.class.isAssignableFrom(type);
    String noun =
        text
            ? "character"
            : set ? "different item" : Map.class.isAssignableFrom(type) ? "key" : "item";
    String words;
    if (most == Integer.MAX_VALUE) {
      words = "at least " + Text.count(least, noun);
    } else if (least == 0) {
      words = "at most " + Text.count(most, noun);
    } else {
      words = (least == most ? "exactly " : least + " to ") + Text.count(most, noun);
    }
    Constraint constraint =
        Constraint.of(
            words,
            value -> {
              long size =
                  set ? Json.values(value).map(Json::fingerprint).distinct().count() : value.size();
              size = text ? value.asText().length() : size;
              return size >= least && size <= most;
            });
    // A schema counts code points, which agrees with Java only on what is empty.
    if (text && least == 1) {
      return constraint.with("minLength", BigDecimal.ONE);
    }
    return noun.endsWith("item") && least > 0
        ? constraint.with("minItems", BigDecimal.valueOf(least))
        : constraint;
  }

  private static boolean isBuiltIn(Annotation annotation) {
    return BUILT_IN.matcher(annotation.annotationType().getPackageName()).matches();
  }

  private static Optional<Annotation> meta(Annotation annotation) {
    return Stream.of(annotation.annotationType().getAnnotations())
        .filter(meta -> meta.annotationType().getName().endsWith(".validation.Constraint"))
        .findAny();
  }

  private static boolean isInDefaultGroup(Annotation constraint) {
    return !(Marks.attribute(constraint, "groups") instanceof Class<?>[] groups)
        || groups.length == 0
        || Stream.of(groups)
            .anyMatch(group -> group.getName().endsWith(".validation.groups.Default"));
  }
}
