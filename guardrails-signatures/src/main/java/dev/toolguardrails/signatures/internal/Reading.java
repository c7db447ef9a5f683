package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.toolguardrails.internal.json.Json;
import java.lang.annotation.Annotation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is noted while one signature is read. Not thread-safe. */
final class Reading {
  private final Dialect dialect;
  private final boolean hasValidator;
  private final Deque<String> path = new ArrayDeque<>();
  private final Set<String> problems = new LinkedHashSet<>();
  private final Set<String> leftToValidator = new TreeSet<>();

  Reading(Dialect dialect, boolean hasValidator) {
    this.dialect = dialect;
    this.hasValidator = hasValidator;
  }

  Dialect dialect() {
    return dialect;
  }

  /** Whether the application gave its own validator. */
  boolean hasValidator() {
    return hasValidator;
  }

  /** Asks the framework's mapper about a class. */
  Probe probe(Class<?> type) {
    Dialect binder = dialect;
    return value -> binder.read(type, Json.write(value));
  }

  <T> T within(String name, Supplier<T> reader) {
    path.addLast(name);
    try {
      return reader.get();
    } finally {
      path.removeLast();
    }
  }

  void problem(String sentence) {
    problems.add(sentence);
  }

  /** Notes that no value binds at the place being read, and returns the form that says so. */
  Form unbindable(Class<?> type, String remedy) {
    problem(
        "No value can be bound to %s, of type %s. %s"
            .formatted(
                path.isEmpty() ? "its input" : String.join(".", path), type.getName(), remedy));
    return new UnbindableForm();
  }

  void leaveToValidator(Annotation constraint) {
    leftToValidator.add("@" + constraint.annotationType().getSimpleName());
  }

  Set<String> leftToValidator() {
    return leftToValidator;
  }

  List<String> problems() {
    return List.copyOf(problems);
  }

  @Nullable String description(Marks marks) {
    return Stream.of(
            marks.members().stream().map(dialect::description),
            marks.get(JsonPropertyDescription.class).map(JsonPropertyDescription::value).stream(),
            marks.get(JsonClassDescription.class).map(JsonClassDescription::value).stream(),
            Swagger.of(marks, dialect).description().stream())
        .flatMap(texts -> texts)
        .filter(text -> text != null && !text.isBlank())
        .findFirst()
        .orElse(null);
  }
}
