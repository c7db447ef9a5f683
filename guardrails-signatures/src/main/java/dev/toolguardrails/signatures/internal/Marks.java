package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The annotations of one place, from all that declares it: a field, its accessors and a creator's
 * parameter, or one type argument of theirs. Those of optional libraries are found by name.
 *
 * @param nullable the type paths, from here, that only a class file or Kotlin marks as nullable
 */
record Marks(
    List<? extends AnnotatedElement> members,
    List<AnnotatedType> types,
    List<Annotation> annotations,
    Set<String> nullable) {
  static final Marks NONE = new Marks(List.of(), List.of(), List.of(), Set.of());

  private static final Set<String> NULLABLE =
      Set.of("Nullable", "CheckForNull", "NullableDecl", "NullableType", "NullAllowed");

  static Marks of(List<? extends AnnotatedElement> members) {
    List<AnnotatedType> types = members.stream().flatMap(Marks::typeOf).toList();
    Set<String> nullable = new HashSet<>();
    for (AnnotatedElement member : members) {
      nullable.addAll(ClassFile.nullablePaths(member));
      nullable.addAll(Kotlin.nullablePaths(member));
    }
    return new Marks(members, types, on(Stream.concat(members.stream(), types.stream())), nullable);
  }

  static Marks ofClass(Class<?> type) {
    return of(Members.hierarchy(type).toList());
  }

  /** Whether an annotation of this simple name, whoever its vendor, allows null. */
  static boolean meansNullable(String simpleName) {
    return NULLABLE.contains(simpleName);
  }

  /** An annotation's attribute; null if this version of it has none of that name. */
  static @Nullable Object attribute(Annotation annotation, String name) {
    try {
      Method attribute = annotation.annotationType().getMethod(name);
      attribute.trySetAccessible();
      return attribute.invoke(annotation);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }

  /** The marks of a type argument. */
  Marks argument(int index) {
    List<AnnotatedType> arguments = new ArrayList<>();
    for (AnnotatedType type : types) {
      if (type instanceof AnnotatedParameterizedType generic
          && index < generic.getAnnotatedActualTypeArguments().length) {
        AnnotatedType argument = generic.getAnnotatedActualTypeArguments()[index];
        arguments.add(argument);
        if (argument instanceof AnnotatedWildcardType wildcard) {
          arguments.addAll(List.of(wildcard.getAnnotatedUpperBounds()));
        }
      }
    }
    return new Marks(List.of(), arguments, on(arguments.stream()), below(index + ";"));
  }

  /** The marks of an array's items. A constraint before an array's type is about the array. */
  Marks component() {
    List<AnnotatedType> components =
        types.stream()
            .filter(AnnotatedArrayType.class::isInstance)
            .map(type -> ((AnnotatedArrayType) type).getAnnotatedGenericComponentType())
            .toList();
    List<Annotation> own = on(components.stream()).stream().filter(Marks::isNullable).toList();
    return new Marks(List.of(), components, own, below("["));
  }

  <A extends Annotation> Optional<A> get(Class<A> type) {
    return annotations.stream().filter(type::isInstance).map(type::cast).findFirst();
  }

  Optional<Annotation> find(String className) {
    return annotations.stream()
        .filter(a -> a.annotationType().getName().equals(className))
        .findFirst();
  }

  boolean isNullable() {
    return nullable.contains("") || annotations.stream().anyMatch(Marks::isNullable);
  }

  boolean cascades() {
    return find("jakarta.validation.Valid").or(() -> find("javax.validation.Valid")).isPresent();
  }

  /** Whether {@code @JsonProperty} says so in words; false is also what it says unasked. */
  boolean saysNotRequired() {
    return get(JsonProperty.class)
        .filter(
            json ->
                !json.defaultValue().isEmpty()
                    || members.stream().anyMatch(ClassFile::spellsOutRequired))
        .isPresent();
  }

  /** Whether {@code @JsonDeserialize}, of Jackson 2 or 3, puts the application's code in charge. */
  boolean hasOwnDeserializer() {
    return annotations.stream()
        .filter(annotation -> annotation.annotationType().getSimpleName().equals("JsonDeserialize"))
        .anyMatch(
            annotation ->
                Stream.of(annotation.annotationType().getDeclaredMethods())
                    .anyMatch(
                        attribute ->
                            !attribute.getName().equals("builder")
                                && !Objects.equals(
                                    attribute.getDefaultValue(),
                                    attribute(annotation, attribute.getName()))));
  }

  private Set<String> below(String step) {
    return nullable.stream()
        .filter(path -> path.startsWith(step))
        .map(path -> path.substring(step.length()))
        .collect(Collectors.toSet());
  }

  private static boolean isNullable(Annotation annotation) {
    return meansNullable(annotation.annotationType().getSimpleName());
  }

  private static List<Annotation> on(Stream<? extends AnnotatedElement> elements) {
    return elements.flatMap(element -> Stream.of(element.getAnnotations())).distinct().toList();
  }

  private static Stream<AnnotatedType> typeOf(AnnotatedElement member) {
    if (member instanceof Field field) {
      return Stream.of(field.getAnnotatedType());
    }
    if (member instanceof Parameter parameter) {
      return Stream.of(parameter.getAnnotatedType());
    }
    return member instanceof Method getter && getter.getParameterCount() == 0
        ? Stream.of(getter.getAnnotatedReturnType())
        : Stream.empty();
  }
}
