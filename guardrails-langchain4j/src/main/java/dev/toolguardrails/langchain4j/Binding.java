package dev.toolguardrails.langchain4j;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;

/** What Jackson, set up as LangChain4j sets it up, accepts for a Java type. */
final class Binding {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .visibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
          .build();
  private static final List<Class<? extends Annotation>> CUSTOM_READING =
      List.of(JsonDeserialize.class, JsonFormat.class, JsonIdentityInfo.class);
  private static final Set<Class<?>> LOCAL_TEMPORALS =
      Set.of(LocalDate.class, LocalTime.class, LocalDateTime.class);
  private static final Map<String, Set<Class<?>>> SCALARS =
      Map.of(
          "string", Set.of(String.class, Character.class, char.class, UUID.class),
          "boolean", Set.of(Boolean.class, boolean.class),
          "number", Set.of(Double.class, double.class, Float.class, float.class, BigDecimal.class),
          "integer",
              Set.of(
                  Long.class,
                  long.class,
                  Integer.class,
                  int.class,
                  Short.class,
                  short.class,
                  Byte.class,
                  byte.class,
                  BigInteger.class));

  /** The properties of a class, the names it skips, and whether it takes any other name too. */
  record Bean(List<Property> properties, Set<String> ignored, boolean open) {}

  /** A property with its JSON name and aliases; a custom one has a deserializer of its own. */
  record Property(
      String javaName, List<String> names, JavaType type, boolean ofCreator, boolean custom) {}

  private Binding() {}

  static JavaType typeOf(Type type) {
    return MAPPER.constructType(type);
  }

  static JavaType withoutOptional(JavaType type) {
    return type.hasRawClass(Optional.class) ? type.containedTypeOrUnknown(0) : type;
  }

  /** Whether it is one of the date and time types that LangChain4j reads itself. */
  static boolean isLocalTemporal(JavaType type) {
    return LOCAL_TEMPORALS.contains(type.getRawClass());
  }

  /** Whether it is bound property by property. */
  static boolean isBean(JavaType type) {
    ClassLoader loader = type.getRawClass().getClassLoader();
    boolean ofJdk = loader == null || loader == ClassLoader.getPlatformClassLoader();
    return !ofJdk
        && !type.isContainerType()
        && !type.isEnumType()
        && !type.isTypeOrSubTypeOf(JsonNode.class);
  }

  /** Whether annotations give it a JSON form that its fields or constants do not show. */
  static boolean isCustom(JavaType type) {
    if (!type.isEnumType() && !isBean(type)) {
      return false;
    }
    BeanDescription bean = describe(type);
    return CUSTOM_READING.stream().anyMatch(bean.getClassAnnotations()::has)
        || hasDelegatingCreator(bean)
        || bean.findJsonValueAccessor() != null
        || (type.isEnumType() ? renamesConstants(type) : unwrapsProperty(bean));
  }

  /** The JSON type of its values; empty where there is more than one, or no telling. */
  static Optional<String> jsonType(JavaType type) {
    if (type.isMapLikeType()) {
      return Optional.of("object");
    }
    if (type.isCollectionLikeType()) {
      return Optional.of("array");
    }
    return SCALARS.entrySet().stream()
        .filter(scalar -> scalar.getValue().contains(type.getRawClass()))
        .map(Map.Entry::getKey)
        .findAny();
  }

  static Bean bean(JavaType type) {
    BeanDescription bean = describe(type);
    List<Property> properties =
        bean.findProperties().stream()
            .filter(
                property ->
                    property.couldDeserialize() || property.getPrimaryType().isContainerType())
            .map(Binding::property)
            .toList();
    JsonIgnoreProperties.Value ignorals =
        JsonIgnoreProperties.Value.from(bean.getClassAnnotations().get(JsonIgnoreProperties.class));
    Set<String> ignored = new TreeSet<>(bean.getIgnoredPropertyNames());
    ignored.addAll(ignorals.findIgnoredForDeserialization());
    return new Bean(
        properties, ignored, ignorals.getIgnoreUnknown() || bean.findAnySetterAccessor() != null);
  }

  static boolean declaresField(JavaType type, String name) {
    return Stream.of(type.getRawClass().getDeclaredFields())
        .anyMatch(field -> field.getName().equals(name));
  }

  /** The concrete subtypes of a polymorphic type, in the order that LangChain4j lists them. */
  static List<JavaType> subtypes(JavaType type) {
    return concrete(type.getRawClass()).distinct().map(Binding::typeOf).toList();
  }

  private static Stream<Class<?>> concrete(Class<?> type) {
    JsonSubTypes listed = type.getAnnotation(JsonSubTypes.class);
    if (listed != null) {
      return Stream.of(listed.value()).flatMap(subtype -> concrete(subtype.value()));
    }
    if (type.isSealed()) {
      return Stream.of(type.getPermittedSubclasses()).flatMap(Binding::concrete);
    }
    return Modifier.isAbstract(type.getModifiers()) ? Stream.empty() : Stream.of(type);
  }

  private static BeanDescription describe(JavaType type) {
    return MAPPER.getDeserializationConfig().introspect(type);
  }

  private static Property property(BeanPropertyDefinition property) {
    List<String> names = new ArrayList<>(List.of(property.getName()));
    AnnotatedMember member = property.getPrimaryMember();
    JsonAlias aliases = member.getAnnotation(JsonAlias.class);
    if (aliases != null) {
      names.addAll(List.of(aliases.value()));
    }
    return new Property(
        property.getInternalName(),
        names,
        property.getPrimaryType(),
        property.hasConstructorParameter(),
        CUSTOM_READING.stream().anyMatch(member::hasAnnotation));
  }

  private static boolean hasDelegatingCreator(BeanDescription bean) {
    return Stream.concat(bean.getConstructors().stream(), bean.getFactoryMethods().stream())
        .anyMatch(
            creator ->
                creator.hasAnnotation(JsonCreator.class)
                    && creator.getParameterCount() == 1
                    && !creator.getParameter(0).hasAnnotation(JsonProperty.class));
  }

  private static boolean renamesConstants(JavaType type) {
    return Stream.of(type.getRawClass().getFields())
        .anyMatch(
            constant ->
                constant.isAnnotationPresent(JsonProperty.class)
                    || constant.isAnnotationPresent(JsonAlias.class));
  }

  private static boolean unwrapsProperty(BeanDescription bean) {
    return bean.findProperties().stream()
        .anyMatch(property -> property.getPrimaryMember().hasAnnotation(JsonUnwrapped.class));
  }
}
