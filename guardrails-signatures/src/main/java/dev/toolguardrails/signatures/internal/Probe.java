package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import java.lang.reflect.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts a value to the real binder, for one type in one place. */
@FunctionalInterface
interface Probe {

  static Probe ofParameter(Dialect dialect, Type type) {
    return value -> dialect.bind(type, Json.write(dialect.spell(type, value)));
  }

  /** Throws if the value does not bind. */
  @Nullable Object bind(JsonNode value);

  /** The bound value; empty if it does not bind, or binds as nothing. */
  default Optional<Object> attempt(JsonNode value) {
    try {
      Object bound = bind(value);
      return bound instanceof Optional<?> optional
          ? optional.map(Object.class::cast)
          : Optional.ofNullable(bound);
    } catch (RuntimeException | LinkageError refused) {
      return Optional.empty();
    }
  }

  default boolean takes(JsonNode value) {
    return attempt(value).isPresent();
  }
}
