package dev.toolguardrails.springai.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.signatures.internal.Dialect;
import dev.toolguardrails.signatures.internal.Models;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.tool.annotation.ToolParam;
import org.springframework.ai.util.json.schema.JsonSchemaGenerator;

/** How Spring AI binds the arguments of a {@code @Tool} method or a function. Thread-safe. */
public class SpringDialect implements Dialect {
  private final boolean roundsNumbers;

  /** A dialect for arguments that arrive as the model wrote them, or else by way of doubles. */
  public SpringDialect(boolean roundsNumbers) {
    this.roundsNumbers = roundsNumbers;
  }

  /** The schema that Spring AI generates for a method, to tell it from one written by hand. */
  public String generatedSchema(Method method) {
    return JsonSchemaGenerator.generateForMethodInput(method);
  }

  @Override
  public ObjectMapper model() {
    return Wiring.ADVISORS_RUN_TOOLS ? Models.jackson3() : Models.jackson2();
  }

  @Override
  public boolean roundsNumbers() {
    return roundsNumbers;
  }

  @Override
  public @Nullable String name(Parameter parameter) {
    return ToolContext.class.isAssignableFrom(parameter.getType()) ? null : parameter.getName();
  }

  @Override
  public @Nullable Object read(Type type, String json) {
    return Mapper.IN_USE.read(json, type);
  }

  @Override
  public String write(Object value) {
    return value instanceof String ? Json.write(value) : Mapper.IN_USE.forward(value);
  }

  @Override
  public @Nullable Object bind(Type type, String json) {
    Object value = read(Object.class, json);
    if (value == null) {
      return null;
    }
    return type instanceof Class<?> plain
        ? Mapper.IN_USE.convert(value, plain)
        : read(type, Mapper.IN_USE.forward(value));
  }

  /**
   * For a generic type the binder reads a string as JSON if it can, and so cuts "12 Main Street" to
   * 12. Quoting stops that, and the same reading makes an absent Optional empty, not null.
   */
  @Override
  public JsonNode spell(Type type, JsonNode value) {
    if (!(type instanceof ParameterizedType generic)) {
      return value;
    }
    if (value.isMissingNode() || value.isNull()) {
      return generic.getRawType().equals(Optional.class) ? TextNode.valueOf("null") : value;
    }
    return value.isTextual() && generic.getRawType().equals(Optional.class)
        ? TextNode.valueOf(Json.write(value))
        : value;
  }

  @Override
  public boolean isOptional(AnnotatedElement element) {
    ToolParam mark = element.getAnnotation(ToolParam.class);
    return mark != null && !mark.required();
  }

  @Override
  public @Nullable String description(AnnotatedElement element) {
    ToolParam mark = element.getAnnotation(ToolParam.class);
    return mark == null || mark.description().isBlank() ? null : mark.description();
  }
}
