package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The concrete subtypes of a polymorphic class.
 *
 * @param field the field that names one
 * @param names the names of each; empty if subtypes are told apart in some other way
 * @param fallback the subtype of a value that names none
 */
record Subtypes(String field, Map<Class<?>, List<String>> names, Class<?> fallback) {

  /** Null for a class that is not polymorphic. */
  static @Nullable Subtypes of(Class<?> type, Dialect dialect) {
    JsonTypeInfo info = Marks.ofClass(type).get(JsonTypeInfo.class).orElse(null);
    if (info == null) {
      String field = dialect.subtypeField();
      boolean listed = type.isSealed() || type.isAnnotationPresent(JsonSubTypes.class);
      return field == null || !listed || Members.isOfJdk(type)
          ? null
          : new Subtypes(field, names(type, true), Void.class);
    }
    if (info.use() == JsonTypeInfo.Id.NONE) {
      return null;
    }
    boolean simple = info.use().name().equals("SIMPLE_NAME");
    boolean byField =
        (simple || info.use() == JsonTypeInfo.Id.NAME)
            && (info.include() == JsonTypeInfo.As.PROPERTY
                || info.include() == JsonTypeInfo.As.EXISTING_PROPERTY);
    return new Subtypes(
        info.property().isEmpty() ? "@type" : info.property(),
        byField ? names(type, simple) : Map.of(),
        info.defaultImpl());
  }

  private static Map<Class<?>, List<String>> names(Class<?> base, boolean simple) {
    Set<Class<?>> family = new LinkedHashSet<>();
    collect(base, family);
    List<JsonSubTypes.Type> listed =
        Stream.concat(Members.hierarchy(base), family.stream())
            .flatMap(Subtypes::listedBy)
            .toList();
    Map<Class<?>, List<String>> names = new LinkedHashMap<>();
    for (Class<?> type : family) {
      if (!Modifier.isAbstract(type.getModifiers())) {
        List<String> given =
            listed.stream()
                .filter(entry -> entry.value() == type)
                .flatMap(entry -> Stream.concat(Stream.of(entry.name()), Stream.of(entry.names())))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        names.put(type, given.isEmpty() ? List.of(ownName(type, simple)) : given);
      }
    }
    return names;
  }

  private static void collect(Class<?> type, Set<Class<?>> family) {
    if (family.add(type)) {
      listedBy(type).forEach(entry -> collect(entry.value(), family));
      if (type.isSealed() && !type.isAnnotationPresent(JsonSubTypes.class)) {
        Stream.of(type.getPermittedSubclasses()).forEach(permitted -> collect(permitted, family));
      }
      // A supertype may list the subtypes of a class in the middle.
      Members.hierarchy(type)
          .flatMap(Subtypes::listedBy)
          .filter(entry -> type.isAssignableFrom(entry.value()))
          .forEach(entry -> collect(entry.value(), family));
    }
  }

  private static Stream<JsonSubTypes.Type> listedBy(Class<?> type) {
    JsonSubTypes listed = type.getAnnotation(JsonSubTypes.class);
    return listed == null ? Stream.empty() : Stream.of(listed.value());
  }

  private static String ownName(Class<?> type, boolean simple) {
    JsonTypeName name = type.getAnnotation(JsonTypeName.class);
    if (name != null && !name.value().isEmpty()) {
      return name.value();
    }
    return simple
        ? type.getSimpleName()
        : type.getName().substring(type.getName().lastIndexOf('.') + 1);
  }
}
