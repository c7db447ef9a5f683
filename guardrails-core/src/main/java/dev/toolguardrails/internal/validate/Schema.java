package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one value must be: the model that definitions and curated rules both compile to. A null part
 * means that the schema says nothing of that kind. Schemas may form cycles through {@link
 * Composition.Reference}, and are compared by identity.
 */
public record Schema(
    int types,
    @Nullable ValueSet values,
    @Nullable NumberRules number,
    @Nullable StringRules string,
    @Nullable ArrayRules array,
    @Nullable ObjectRules object,
    @Nullable Composition composition,
    @Nullable Unevaluated unevaluated,
    Notes notes) {

  /** Most fields have a type and nothing else. Shared, they stay in the processor's cache. */
  private static final List<Schema> BY_TYPES =
      IntStream.rangeClosed(0, Types.ANY)
          .mapToObj(
              types -> new Schema(types, null, null, null, null, null, null, null, Notes.NONE))
          .toList();

  static final Schema ANYTHING = ofTypes(Types.ANY);
  static final Schema NOTHING = ofTypes(0);

  /** Stands in for what could not be compiled: it may have declared any field. */
  static final Schema UNKNOWN =
      new Schema(Types.ANY, null, null, null, null, ObjectRules.open(), null, null, Notes.NONE);

  /**
   * What a schema holds beyond JSON Schema's assertions.
   *
   * @param samples the default and the examples, which may well be invalid
   * @param emptyMeant whether a blank string counts as given
   * @param markupAllowed whether text here, at any depth, may hold tool-call markup
   */
  public record Notes(
      List<JsonNode> samples,
      @Nullable JsonNode defaultValue,
      @Nullable String description,
      boolean emptyMeant,
      boolean markupAllowed,
      @Nullable String hint,
      List<Function<JsonNode, Optional<String>>> checks) {
    static final Notes NONE = new Notes(List.of(), null, null, false, false, null, List.of());

    private static final int DESCRIPTION_LENGTH = 200;

    static Notes read(Keywords schema, @Nullable ValueSet values) {
      List<JsonNode> samples = new ArrayList<>();
      if (schema.has("default")) {
        samples.add(schema.get("default"));
      }
      schema.get("examples").forEach(samples::add);
      // Free text is always a placeholder, so that a copied example does nothing.
      samples.removeIf(sample -> !sample.isNumber() && !sample.isBoolean());
      boolean emptyMeant =
          isBlank(schema.get("default"))
              || (schema.get("minLength").isNumber()
                  && schema.get("minLength").decimalValue().signum() == 0)
              || (values != null && values.list().stream().anyMatch(Notes::isBlank));
      String description = schema.get("description").textValue();
      Notes notes =
          new Notes(
              List.copyOf(samples),
              schema.has("default") ? schema.get("default") : null,
              description == null ? null : Text.clip(description, DESCRIPTION_LENGTH),
              emptyMeant,
              false,
              null,
              List.of());
      return notes.equals(NONE) ? NONE : notes;
    }

    private static boolean isBlank(JsonNode value) {
      return value.isTextual() && Text.isBlank(value.textValue());
    }
  }

  static Schema ofTypes(int types) {
    return BY_TYPES.get(types);
  }

  /** This schema, or the shared one that says the same. */
  Schema shared() {
    return notes.equals(Notes.NONE) ? withoutNotes() : this;
  }

  /** This schema, or the shared one that passes the same values. */
  Schema withoutNotes() {
    boolean typesOnly =
        notes.checks().isEmpty()
            && Stream.of(values, number, string, array, object, composition, unevaluated)
                .allMatch(Objects::isNull);
    return typesOnly ? ofTypes(types) : this;
  }

  static Schema of(Composition composition, Notes notes) {
    return new Schema(Types.ANY, null, null, null, null, null, composition, null, notes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }
}
