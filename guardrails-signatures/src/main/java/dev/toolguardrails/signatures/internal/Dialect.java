package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * How one framework binds a tool's arguments. What can be learnt by trying a value, such as the
 * names of an enum, is learnt through {@link #read} and {@link #bind}. It must be thread-safe.
 */
public interface Dialect {

  /** A mapper that sees a class's properties as the binder does; see {@link Models}. */
  ObjectMapper model();

  /** A parameter's name in the arguments; null if the framework supplies its value. */
  @Nullable String name(Parameter parameter);

  /** Reads a value with the framework's own mapper, and throws if it does not bind. */
  @Nullable Object read(Type type, String json);

  /** Writes a value with the framework's own mapper. */
  String write(Object value);

  /** Binds a value other than null as a method's parameter, and throws if it does not bind. */
  default @Nullable Object bind(Type type, String json) {
    return read(type, json);
  }

  /** A parameter's value as the binder needs it. An absent one is a missing node, in and out. */
  default JsonNode spell(Type type, JsonNode value) {
    return value;
  }

  /**
   * A sentence for the developer, if the binder gives a parameter something other than its type.
   */
  default @Nullable String problem(Parameter parameter) {
    return null;
  }

  /** Whether the framework's own annotation makes a parameter, field or accessor optional. */
  default boolean isOptional(AnnotatedElement element) {
    return false;
  }

  /** Whether a field is optional in a class for a reason that only this framework has. */
  default boolean isOptionalIn(Class<?> owner, Field field) {
    return false;
  }

  /** Whether the binder fills in a parameter that is absent. */
  default boolean hasDefault(Parameter parameter) {
    return false;
  }

  /** What the framework's own annotation says of a parameter, field, accessor or class. */
  default @Nullable String description(AnnotatedElement element) {
    return null;
  }

  /** The field that names the subtype where no {@code @JsonTypeInfo} does; null if none can. */
  default @Nullable String subtypeField() {
    return null;
  }

  /** Whether a fraction has been through a double before the guard sees it. */
  default boolean roundsNumbers() {
    return false;
  }

  /** Whether Swagger's {@code @Schema} and {@code @ArraySchema} count. */
  default boolean readsSwagger() {
    return true;
  }
}
