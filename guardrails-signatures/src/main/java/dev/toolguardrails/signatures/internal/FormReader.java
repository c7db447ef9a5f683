package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds the form of a Java type. Not thread-safe. */
final class FormReader {
  private static final Map<Class<?>, Class<?>> PRIMITIVE_OPTIONALS =
      Map.of(
          OptionalInt.class,
          int.class,
          OptionalLong.class,
          long.class,
          OptionalDouble.class,
          double.class);

  private final Reading reading;
  private final Dialect dialect;
  private final BeanReader beans;

  FormReader(Reading reading) {
    this.reading = reading;
    dialect = reading.dialect();
    beans = new BeanReader(reading, this);
  }

  /**
   * Reads a place with all that is declared on it.
   *
   * @param parameter how to try a value if the place is a parameter, which may bind its own way
   */
  Slot slot(JavaType type, Marks marks, Validated outer, @Nullable Probe parameter) {
    Validated validated = outer == Validated.HERE && marks.cascades() ? Validated.DEEPLY : outer;
    Class<?> raw = type.getRawClass();
    Swagger swagger = Swagger.of(marks, dialect);
    if (raw == Optional.class || PRIMITIVE_OPTIONALS.containsKey(raw)) {
      return optional(type, marks, validated, parameter);
    }
    Form form = form(type, marks, validated, parameter == null ? reading.probe(raw) : parameter);
    List<Constraint> constraints =
        validated == Validated.NOT ? List.of() : Constraints.read(marks, raw, form, reading);
    boolean nullable =
        !raw.isPrimitive()
            && (marks.isNullable() || swagger.isNullable())
            && constraints.stream().noneMatch(Constraint::refusesNull);
    return new Slot(form, nullable, constraints, swagger.bounds(form));
  }

  private Slot optional(
      JavaType type, Marks marks, Validated validated, @Nullable Probe parameter) {
    Class<?> raw = type.getRawClass();
    Class<?> primitive = PRIMITIVE_OPTIONALS.get(raw);
    if ((parameter == null || primitive != null) && !reading.probe(raw).takes(IntNode.valueOf(1))) {
      Form none = reading.unbindable(raw, "Add jackson-datatype-jdk8, or use @Nullable instead.");
      return new Slot(none, true, List.of(), Json.object());
    }
    Slot content =
        primitive == null
            ? slot(type.containedTypeOrUnknown(0), marks.argument(0), validated, parameter)
            : slot(dialect.model().constructType(primitive), marks, validated, parameter);
    return new Slot(
        content.form(),
        true,
        content.constraints().stream().map(Constraint::whenGiven).toList(),
        Swagger.of(marks, dialect).bounds(content.form()));
  }

  private Form form(JavaType type, Marks marks, Validated validated, Probe probe) {
    Class<?> raw = type.getRawClass();
    if (marks.hasOwnDeserializer() || marks.get(JsonTypeInfo.class).isPresent()) {
      return beans.opaque(raw, validated);
    }
    JsonFormat format = marks.get(JsonFormat.class).orElse(null);
    Optional<Form> single = single(raw, format, probe);
    if (single.isPresent()) {
      return single.get();
    }
    if (format != null) {
      return beans.opaque(raw, validated);
    }
    if (type.isContainerType() && !Marks.ofClass(raw).hasOwnDeserializer()) {
      return container(type, marks, validated, probe);
    }
    return beans.read(type, validated == Validated.DEEPLY);
  }

  private Optional<Form> single(Class<?> raw, @Nullable JsonFormat format, Probe probe) {
    if (raw == String.class || raw == CharSequence.class || raw == StringBuilder.class) {
      return Optional.of(PlainForm.STRING);
    }
    if (raw == boolean.class || raw == Boolean.class) {
      return Optional.of(format == null ? PlainForm.BOOLEAN : new OpaqueForm());
    }
    if (raw.isEnum()) {
      return Optional.of(format == null ? EnumForm.of(raw, probe, dialect) : new OpaqueForm());
    }
    return NumberForm.of(raw, dialect)
        .<Form>map(number -> format == null ? number : number.takingText())
        .or(() -> TextForm.spellingOf(raw).map(spelling -> text(spelling, format, probe)));
  }

  private Form text(TextForm.Spelling spelling, @Nullable JsonFormat format, Probe probe) {
    if (!probe.takes(TextNode.valueOf(spelling.sample()))) {
      return reading.unbindable(
          spelling.type(),
          spelling.type().getPackageName().equals("java.time")
              ? "Add jackson-datatype-jsr310, or take a String."
              : "Take a String.");
    }
    Form form = CalendarForm.orElse(new TextForm(spelling, probe));
    // A binder that reads dates its own way does not look at the format.
    if (format == null || form instanceof CalendarForm) {
      return form;
    }
    return format.pattern().isEmpty() ? new OpaqueForm() : PatternedDateForm.of(format.pattern());
  }

  private Form container(JavaType type, Marks marks, Validated validated, Probe probe) {
    if (type.hasRawClass(char[].class)) {
      return PlainForm.STRING;
    }
    if (type.isMapLikeType()) {
      return new MapForm(
          key(type.getKeyType(), marks.argument(0), validated),
          slot(type.getContentType(), marks.argument(1), validated, null));
    }
    Marks ofItems = type.isArrayType() ? marks.component() : marks.argument(0);
    Slot item = slot(type.getContentType(), ofItems, validated, null);
    ObjectNode bounds =
        item.bounds().deepCopy().setAll(Swagger.of(marks, dialect).items().bounds(item.form()));
    ListForm list =
        new ListForm(new Slot(item.form(), item.nullable(), item.constraints(), bounds));
    return type.hasRawClass(byte[].class) ? new BytesForm(list, probe) : list;
  }

  /** A key that is no single value has a deserializer of its own, which the trial asks. */
  private Slot key(JavaType type, Marks marks, Validated validated) {
    Class<?> raw = type.getRawClass();
    return raw == String.class
            || raw == UUID.class
            || raw.isEnum()
            || NumberForm.of(raw, dialect).isPresent()
        ? slot(type, marks, validated, null)
        : new Slot(new OpaqueForm(), false, List.of(), Json.object());
  }
}
