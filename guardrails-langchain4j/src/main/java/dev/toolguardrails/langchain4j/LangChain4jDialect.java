package dev.toolguardrails.langchain4j;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.langchain4j.agent.tool.P;
import dev.langchain4j.agent.tool.ToolMemoryId;
import dev.langchain4j.model.output.structured.Description;
import dev.langchain4j.service.tool.DefaultToolExecutor;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.signatures.internal.Dialect;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How LangChain4j binds a tool's arguments. It converts simple parameters itself and gives the rest
 * to Jackson; Quarkus gives them all to Jackson.
 */
final class LangChain4jDialect implements Dialect {
  static final boolean IN_QUARKUS =
      load("io.quarkiverse.langchain4j.runtime.tool.QuarkusToolExecutor").isPresent();

  /** Whether the internal codec, which every 1.x so far has, is there to be asked. */
  static final boolean FITS =
      Versions.has("internal.Json", "fromJson") && Versions.has("internal.Json", "toJson");

  private static final boolean NAMES = Versions.has("agent.tool.P", "name");
  private static final boolean DESCRIPTIONS = Versions.has("agent.tool.P", "description");
  private static final boolean DEFAULTS = Versions.has("agent.tool.P", "defaultValue");
  private static final boolean MANGLES_TEXT = manglesText();
  private static final Pattern MANGLED = Pattern.compile("\\\\[\"\\\\]|,(?=\\s*[}\\]])");
  private static final List<Class<?>> SUPPLIED =
      Stream.of("InvocationParameters", "InvocationContext", "LangChain4jManaged")
          .flatMap(name -> load("dev.langchain4j.invocation." + name).stream())
          .toList();
  private static final Set<Class<?>> CONVERTED =
      Set.of(
          String.class,
          UUID.class,
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class);

  private static final Set<Class<?>> UNTYPED =
      Set.of(Object.class, String.class, Boolean.class, Integer.class);

  private final ObjectMapper model =
      JsonMapper.builder()
          .visibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
          .findAndAddModules()
          .build();
  private final @Nullable Method coercion = IN_QUARKUS ? null : findCoercion();

  /** The same JSON, safe from 1.0, which repairs quotes and commas even inside valid strings. */
  static String escaped(String json) {
    return MANGLES_TEXT
        ? MANGLED
            .matcher(json)
            .replaceAll(found -> "\\\\u%04x".formatted((int) json.charAt(found.end() - 1)))
        : json;
  }

  @Override
  public ObjectMapper model() {
    return model;
  }

  @Override
  public @Nullable String name(Parameter parameter) {
    if (parameter.isAnnotationPresent(ToolMemoryId.class)
        || SUPPLIED.stream().anyMatch(type -> type.isAssignableFrom(parameter.getType()))) {
      return null;
    }
    P p = parameter.getAnnotation(P.class);
    return NAMES && p != null && !p.name().isBlank() ? p.name() : parameter.getName();
  }

  @Override
  public @Nullable Object read(Type type, String json) {
    return dev.langchain4j.internal.Json.fromJson(json, type);
  }

  @Override
  public String write(Object value) {
    return dev.langchain4j.internal.Json.toJson(value);
  }

  @Override
  public @Nullable Object bind(Type type, String json) {
    Type content = withoutOptional(type);
    Object value = coerce(content, json);
    return content.equals(type) ? value : Optional.ofNullable(value);
  }

  /** A string for a type that LangChain4j does not convert itself is read as a JSON document. */
  @Override
  public JsonNode spell(Type type, JsonNode value) {
    if (value.isNull() && !DEFAULTS) {
      // Early versions throw on null, and bind an absent parameter as null.
      return MissingNode.getInstance();
    }
    Class<?> raw = rawClass(withoutOptional(type));
    return value.isTextual()
            && !IN_QUARKUS
            && !isConverted(raw)
            && !isDocument(value.textValue(), raw)
        ? TextNode.valueOf(Json.write(value))
        : value;
  }

  /** Only a collection or a map is bound with its type arguments. */
  @Override
  public @Nullable String problem(Parameter parameter) {
    return !IN_QUARKUS
            && withoutOptional(parameter.getParameterizedType())
                instanceof ParameterizedType generic
            && !isContainer(rawClass(generic))
            && !Stream.of(generic.getActualTypeArguments())
                .map(this::rawClass)
                .allMatch(UNTYPED::contains)
        ? "LangChain4j binds "
            + name(parameter)
            + " without its type arguments, so it will hold maps and plain values. Take a subclass that names them."
        : null;
  }

  @Override
  public boolean isOptional(AnnotatedElement element) {
    P p = element.getAnnotation(P.class);
    return p != null && !p.required();
  }

  /** It never advertises an inherited field, and documents {@code @JsonProperty} as optional. */
  @Override
  public boolean isOptionalIn(Class<?> owner, Field field) {
    return field.getDeclaringClass() != owner || field.isAnnotationPresent(JsonProperty.class);
  }

  @Override
  public boolean hasDefault(Parameter parameter) {
    P p = parameter.getAnnotation(P.class);
    return DEFAULTS && p != null && !p.defaultValue().equals(P.NO_DEFAULT);
  }

  @Override
  public @Nullable String description(AnnotatedElement element) {
    P p = element.getAnnotation(P.class);
    if (p != null) {
      return DESCRIPTIONS && !p.description().isBlank() ? p.description() : p.value();
    }
    Description description = element.getAnnotation(Description.class);
    return description == null ? null : String.join(" ", description.value());
  }

  @Override
  public @Nullable String subtypeField() {
    return load("dev.langchain4j.internal.PolymorphicTypes").isPresent() ? "type" : null;
  }

  @Override
  public boolean readsSwagger() {
    return false;
  }

  private @Nullable Object coerce(Type type, String json) {
    Class<?> raw = rawClass(type);
    if (coercion == null) {
      return IN_QUARKUS ? read(type, json) : imitate(raw, type, Json.parse(json));
    }
    try {
      return coercion.invoke(null, read(Object.class, json), "value", raw, type);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof RuntimeException own
          ? own
          : new IllegalArgumentException(e.getCause());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** What the conversion does, for a version in which it cannot be asked. */
  private @Nullable Object imitate(Class<?> raw, Type type, JsonNode value) {
    if (raw.isEnum()) {
      return Stream.of(raw.getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equals(value.textValue()))
          .findAny()
          .orElseThrow(() -> new IllegalArgumentException("no constant has this name"));
    }
    return read(
        isContainer(raw) ? type : raw,
        value.isTextual() && !isConverted(raw) ? value.textValue() : Json.write(value));
  }

  private static boolean isDocument(String text, Class<?> raw) {
    String start = text.stripLeading();
    boolean container =
        (start.startsWith("{") || start.startsWith("["))
            && !CharSequence.class.isAssignableFrom(raw);
    try {
      return (container || start.startsWith("\"")) && !Json.parse(text).isMissingNode();
    } catch (JsonSyntaxException plainText) {
      return false;
    }
  }

  private static boolean isConverted(Class<?> raw) {
    return (raw.isPrimitive() && raw != char.class)
        || raw.isEnum()
        || CONVERTED.contains(raw)
        || isContainer(raw);
  }

  private static boolean isContainer(Class<?> raw) {
    return Collection.class.isAssignableFrom(raw) || Map.class.isAssignableFrom(raw);
  }

  private static Type withoutOptional(Type type) {
    return type instanceof ParameterizedType generic && generic.getRawType() == Optional.class
        ? generic.getActualTypeArguments()[0]
        : type;
  }

  private Class<?> rawClass(Type type) {
    return type instanceof Class<?> raw ? raw : model.constructType(type).getRawClass();
  }

  private static @Nullable Method findCoercion() {
    try {
      Method method =
          DefaultToolExecutor.class.getDeclaredMethod(
              "coerceArgument", Object.class, String.class, Class.class, Type.class);
      return Modifier.isStatic(method.getModifiers()) && method.trySetAccessible() ? method : null;
    } catch (NoSuchMethodException | LinkageError changed) {
      return null;
    }
  }

  private static boolean manglesText() {
    try {
      Method reader =
          Class.forName("dev.langchain4j.service.tool.ToolExecutionRequestUtil")
              .getDeclaredMethod("argumentsAsMap", String.class);
      return reader.trySetAccessible()
          && !Map.of("a", ",]").equals(reader.invoke(null, "{\"a\":\",]\"}"));
    } catch (ReflectiveOperationException | LinkageError changed) {
      return false;
    }
  }

  private static Optional<Class<?>> load(String name) {
    try {
      return Optional.of(Class.forName(name, false, LangChain4jDialect.class.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError absent) {
      return Optional.empty();
    }
  }
}
