package dev.toolguardrails.signatures.internal;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Parameter;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Kotlin's metadata says. Without kotlin-reflect, which its binders need too, it is mute. */
final class Kotlin {
  private Kotlin() {}

  static boolean wrote(Class<?> type) {
    return Stream.of(type.getAnnotations())
        .anyMatch(annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
  }

  static boolean isContinuation(Parameter parameter) {
    return parameter.getType().getName().equals("kotlin.coroutines.Continuation");
  }

  static boolean isPrimary(Constructor<?> constructor) {
    return ask(constructor.getDeclaringClass(), () -> KotlinReflection.isPrimary(constructor))
        .orElse(false);
  }

  /** Whether the primary constructor has a default for a property. */
  static boolean hasDefault(Class<?> type, String property) {
    return ask(type, () -> KotlinReflection.hasDefault(type, property)).orElse(false);
  }

  static @Nullable String name(Parameter parameter) {
    return ask(
            parameter.getDeclaringExecutable().getDeclaringClass(),
            () -> KotlinReflection.name(parameter))
        .orElse(null);
  }

  /** The parts of a member's type that are nullable, as a class file's type paths. */
  static Set<String> nullablePaths(AnnotatedElement element) {
    Object member = element instanceof Parameter p ? p.getDeclaringExecutable() : element;
    return member instanceof Member declared
        ? ask(declared.getDeclaringClass(), () -> KotlinReflection.nullablePaths(element))
            .orElse(Set.of())
        : Set.of();
  }

  private static <T> Optional<T> ask(Class<?> type, Supplier<@Nullable T> question) {
    try {
      return wrote(type) ? Optional.ofNullable(question.get()) : Optional.empty();
    } catch (RuntimeException | Error unanswered) {
      // kotlin-reflect is absent, or throws an Error of its own for what it cannot map.
      return Optional.empty();
    }
  }
}
