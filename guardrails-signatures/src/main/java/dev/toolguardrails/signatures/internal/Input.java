package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the binder binds in one go: a method's parameter, or the whole input of a function.
 *
 * @param index the parameter's position
 */
record Input(Dialect dialect, Location at, int index, Type type, Form form, boolean hasDefault) {

  /** The forms of these values ask the binder themselves, or know all that it refuses. */
  boolean needsTrial() {
    return !(form instanceof PlainForm || form instanceof EnumForm || form instanceof TextForm);
  }

  /** Whether the binder made another number of it, as one that reads all as doubles does. */
  boolean isRounded(JsonNode arguments, @Nullable Object bound) {
    return form instanceof NumberForm number
        && number.kind() != NumberForm.Kind.FLOATING
        && bound instanceof Number result
        && NumberForm.in(at.in(arguments))
            .filter(given -> given.compareTo(new BigDecimal(result.toString())) != 0)
            .isPresent();
  }

  void spellIn(ObjectNode arguments) {
    String name = at.key();
    if (name != null) {
      JsonNode spelt = dialect.spell(type, arguments.path(name));
      if (spelt.isMissingNode()) {
        arguments.remove(name);
      } else {
        arguments.set(name, spelt);
      }
    }
  }

  @Nullable Object bind(JsonNode arguments) {
    if (at.isRoot()) {
      return dialect.read(type, Json.write(arguments));
    }
    JsonNode value = at.in(arguments);
    if (Form.isGiven(value)) {
      return dialect.bind(type, Json.write(value));
    }
    return type instanceof ParameterizedType generic && generic.getRawType() == Optional.class
        ? Optional.empty()
        : null;
  }
}
