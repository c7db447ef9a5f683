package dev.toolguardrails.signatures.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reflection over a class and its supertypes. */
final class Members {
  private Members() {}

  static boolean isOfJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** The class, then its superclasses and interfaces, less those of the JDK. */
  static Stream<Class<?>> hierarchy(@Nullable Class<?> type) {
    if (type == null || isOfJdk(type)) {
      return Stream.empty();
    }
    Stream<Class<?>> above =
        Stream.concat(
            hierarchy(type.getSuperclass()),
            Stream.of(type.getInterfaces()).flatMap(Members::hierarchy));
    return Stream.<Class<?>>concat(Stream.of(type), above).distinct();
  }

  /** The fields of an instance. */
  static Stream<Field> fields(Class<?> type) {
    return declaredFields(type)
        .filter(f -> !Modifier.isStatic(f.getModifiers()) && !f.isSynthetic());
  }

  static @Nullable Field field(Class<?> type, String name) {
    Stream<Field> fields = type.isEnum() ? Stream.of(type.getDeclaredFields()) : fields(type);
    return fields.filter(field -> field.getName().equals(name)).findFirst().orElse(null);
  }

  static Optional<Method> getter(Field field) {
    return Stream.of(field.getDeclaringClass().getDeclaredMethods())
        .filter(method -> !method.isBridge() && isGetterOf(method, field.getName()))
        .findFirst();
  }

  static boolean isGetterOf(Method method, String property) {
    return method.getParameterCount() == 0
        && Stream.of("", "get", "is")
            .anyMatch(prefix -> method.getName().equalsIgnoreCase(prefix + property));
  }

  /** The method, and those that it overrides. */
  static List<Method> declarations(Method method) {
    Stream<Method> overridden =
        hierarchy(method.getDeclaringClass())
            .flatMap(type -> Stream.of(type.getDeclaredMethods()))
            .filter(
                other ->
                    !other.isBridge()
                        && other.getName().equals(method.getName())
                        && Arrays.equals(other.getParameterTypes(), method.getParameterTypes()));
    return Stream.concat(Stream.of(method), overridden).distinct().toList();
  }

  private static Stream<Field> declaredFields(Class<?> type) {
    return hierarchy(type).flatMap(each -> Stream.of(each.getDeclaredFields()));
  }
}
