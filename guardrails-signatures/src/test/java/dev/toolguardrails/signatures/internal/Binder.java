package dev.toolguardrails.signatures.internal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.stream.Stream;

/** A framework that gives every parameter to a real Jackson, by way of a map as frameworks do. */
enum Binder implements Dialect {
  JACKSON_2 {
    private final ObjectMapper mapper = Models.jackson2();

    @Override
    public ObjectMapper model() {
      return mapper;
    }

    @Override
    public Object read(Type type, String json) {
      try {
        return mapper.readValue(json, mapper.constructType(type));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public String write(Object value) {
      try {
        return mapper.writeValueAsString(value);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  },
  JACKSON_3 {
    private final ObjectMapper model = Models.jackson3();
    private final tools.jackson.databind.ObjectMapper mapper =
        tools.jackson.databind.json.JsonMapper.builder().findAndAddModules().build();

    @Override
    public ObjectMapper model() {
      return model;
    }

    @Override
    public Object read(Type type, String json) {
      return mapper.readValue(json, mapper.constructType(type));
    }

    @Override
    public String write(Object value) {
      return mapper.writeValueAsString(value);
    }
  };

  private final Signatures signatures = Signatures.of(this);

  @Override
  public String name(Parameter parameter) {
    return parameter.getType() == Thread.class ? null : parameter.getName();
  }

  @Override
  public Object bind(Type type, String json) {
    return read(type, write(read(Object.class, json)));
  }

  Signature signature(Class<?> tools, String name) {
    return signatures.read(method(tools, name));
  }

  /** The parameters' values after a real binding, or else what the model is told. */
  String call(Class<?> tools, String name, String arguments) {
    Signature signature = signature(tools, name);
    String told = told(signature, arguments);
    if (!told.isEmpty()) {
      return told;
    }
    JsonNode exact = Json.parse(signature.toBinder(arguments));
    return Stream.of(method(tools, name).getParameters())
        .filter(parameter -> name(parameter) != null)
        .map(
            parameter ->
                exact.hasNonNull(parameter.getName())
                    ? bind(
                        parameter.getParameterizedType(),
                        Json.write(exact.get(parameter.getName())))
                    : null)
        .map(
            value -> value instanceof byte[] bytes ? Arrays.toString(bytes) : String.valueOf(value))
        .collect(joining(", "));
  }

  /** The codes of the schema's faults, or else the check's words, each after its pointer. */
  static String told(Signature signature, String arguments) {
    ToolSet tools = ToolSet.of(ToolDefinition.of("tool", signature.schema()));
    Decision decision =
        Guardrails.builder()
            .rejectBrokenSchemas()
            .build()
            .check(ToolCall.named("tool").arguments(arguments).tools(tools).build());
    Stream<String> faults =
        decision.isAllowed()
            ? signature.expectations(Json.parse(arguments)).entrySet().stream()
                .map(e -> e.getKey() + ": " + e.getValue())
            : decision.violations().stream()
                .map(violation -> violation.path() + " " + violation.code());
    return faults.collect(joining("; ")).strip();
  }

  static Method method(Class<?> tools, String name) {
    return Stream.of(tools.getDeclaredMethods())
        .filter(m -> m.getName().equals(name))
        .findAny()
        .orElseThrow();
  }
}
