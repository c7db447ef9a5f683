package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import java.lang.annotation.Annotation;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What Swagger's {@code @Schema} and {@code @ArraySchema} say of a place. */
record Swagger(@Nullable Annotation schema, @Nullable Annotation array) {
  private static final String PACKAGE = "io.swagger.v3.oas.annotations.media.";

  static Swagger of(Marks marks, Dialect dialect) {
    if (!dialect.readsSwagger()) {
      return new Swagger(null, null);
    }
    Annotation array = marks.find(PACKAGE + "ArraySchema").orElse(null);
    Annotation ofArray =
        (Annotation) (array == null ? null : Marks.attribute(array, "arraySchema"));
    return new Swagger(marks.find(PACKAGE + "Schema").orElse(ofArray), array);
  }

  Optional<String> description() {
    return text(schema, "description");
  }

  boolean isNullable() {
    return is("nullable", "true");
  }

  boolean isRequired() {
    return is("requiredMode", "REQUIRED") || is("required", "true");
  }

  boolean isOptional() {
    return is("requiredMode", "NOT_REQUIRED")
        || is("hidden", "true")
        || is("accessMode", "READ_ONLY")
        || text(schema, "defaultValue").isPresent();
  }

  /** The schema keywords for a place of this form. */
  ObjectNode bounds(Form form) {
    ObjectNode bounds = Json.object();
    if (form instanceof ListForm) {
      copyNumbers(array, bounds, "minItems", "maxItems");
      text(array, "uniqueItems").ifPresent(set -> bounds.put("uniqueItems", true));
      return bounds;
    }
    copyNumbers(schema, bounds, "minLength", "maxLength", "multipleOf");
    copyLimit(bounds, "minimum", "exclusiveMinimum");
    copyLimit(bounds, "maximum", "exclusiveMaximum");
    text(schema, "pattern").ifPresent(pattern -> bounds.put("pattern", pattern));
    if (written(schema, "allowableValues") instanceof String[] values
        && !(form instanceof EnumForm)) {
      ArrayNode allowed = bounds.putArray("enum");
      for (String value : values) {
        TextNode text = TextNode.valueOf(value);
        Optional<BigDecimal> number = NumberForm.in(text).filter(any -> form instanceof NumberForm);
        allowed.add(number.<JsonNode>map(DecimalNode::valueOf).orElse(text));
      }
    }
    return bounds;
  }

  /** These marks as they apply to the items of an array. */
  Swagger items() {
    return new Swagger(
        array == null ? schema : (Annotation) Marks.attribute(array, "schema"), null);
  }

  private void copyLimit(ObjectNode bounds, String limit, String exclusive) {
    number(schema, limit)
        .ifPresent(value -> bounds.put(is(exclusive, "true") ? exclusive : limit, value));
  }

  private static void copyNumbers(@Nullable Annotation from, ObjectNode bounds, String... names) {
    for (String name : names) {
      number(from, name).ifPresent(value -> bounds.put(name, value));
    }
  }

  private boolean is(String name, String value) {
    return text(schema, name).filter(value::equals).isPresent();
  }

  private static Optional<BigDecimal> number(@Nullable Annotation from, String name) {
    return text(from, name).flatMap(text -> NumberForm.in(TextNode.valueOf(text)));
  }

  private static Optional<String> text(@Nullable Annotation from, String name) {
    return Optional.ofNullable(written(from, name)).map(Object::toString);
  }

  /** An attribute, unless it has its default. */
  private static @Nullable Object written(@Nullable Annotation from, String name) {
    if (from == null) {
      return null;
    }
    Object value = Marks.attribute(from, name);
    return Stream.of(from.annotationType().getDeclaredMethods())
            .anyMatch(
                m -> m.getName().equals(name) && Objects.deepEquals(m.getDefaultValue(), value))
        ? null
        : value;
  }
}
