package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonPOJOBuilder;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedMethod;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Parameter;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shows Jackson 2 what Jackson 3 sees: the annotations that moved to {@code tools.jackson}, the
 * names of constructor parameters, and Kotlin's primary constructors.
 */
final class Jackson3Annotations extends JacksonAnnotationIntrospector {
  private static final long serialVersionUID = 1;
  private static final String PACKAGE = "tools.jackson.databind.annotation.";

  /** Throws for a strategy of the application's own, which leaves the class to the binder. */
  @Override
  public @Nullable Object findNamingStrategy(AnnotatedClass type) {
    if (!(attribute(type, "JsonNaming", "value") instanceof Class<?> strategy)
        || strategy.getName().equals("tools.jackson.databind.PropertyNamingStrategy")) {
      return null;
    }
    return Stream.of(PropertyNamingStrategies.class.getClasses())
        .filter(own -> strategy.getName().endsWith("NamingStrategies$" + own.getSimpleName()))
        .findAny()
        .orElseThrow(() -> new IllegalArgumentException("unknown naming " + strategy.getName()));
  }

  @Override
  public @Nullable Class<?> findPOJOBuilder(AnnotatedClass type) {
    return attribute(type, "JsonDeserialize", "builder") instanceof Class<?> builder
            && builder != Void.class
        ? builder
        : null;
  }

  @Override
  public JsonPOJOBuilder.@Nullable Value findPOJOBuilderConfig(AnnotatedClass type) {
    return attribute(type, "JsonPOJOBuilder", "withPrefix") instanceof String prefix
        ? new JsonPOJOBuilder.Value(
            String.valueOf(attribute(type, "JsonPOJOBuilder", "buildMethodName")), prefix)
        : null;
  }

  @Override
  public @Nullable String findImplicitPropertyName(AnnotatedMember member) {
    if (member instanceof AnnotatedParameter parameter
        && parameter.getOwner().getAnnotated() instanceof Executable owner) {
      Parameter declared = owner.getParameters()[parameter.getIndex()];
      return declared.isNamePresent() ? declared.getName() : Kotlin.name(declared);
    }
    // Kotlin's "val isOpen" keeps its prefix.
    return member instanceof AnnotatedMethod
            && Kotlin.wrote(member.getDeclaringClass())
            && member.getName().startsWith("is")
            && Members.field(member.getDeclaringClass(), member.getName()) != null
        ? member.getName()
        : super.findImplicitPropertyName(member);
  }

  @Override
  public JsonCreator.@Nullable Mode findCreatorAnnotation(MapperConfig<?> config, Annotated code) {
    JsonCreator.Mode written = super.findCreatorAnnotation(config, code);
    return written == null
            && code.getAnnotated() instanceof Constructor<?> constructor
            && Kotlin.isPrimary(constructor)
            && !hasCreator(constructor.getDeclaringClass())
        ? JsonCreator.Mode.PROPERTIES
        : written;
  }

  private static boolean hasCreator(Class<?> type) {
    return Stream.<Executable>concat(
            Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
        .anyMatch(code -> code.isAnnotationPresent(JsonCreator.class));
  }

  private static @Nullable Object attribute(AnnotatedClass type, String annotation, String name) {
    return Marks.ofClass(type.getRawType())
        .find(PACKAGE + annotation)
        .map(found -> Marks.attribute(found, name))
        .orElse(null);
  }
}
