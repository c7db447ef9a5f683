package dev.toolguardrails.signatures.internal;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one signature. Not thread-safe. */
final class SignatureReader {
  private final Dialect dialect;
  private final @Nullable Object validator;
  private final Reading reading;
  private FormReader forms;

  SignatureReader(Dialect dialect, @Nullable Object validator) {
    this.dialect = dialect;
    this.validator = validator;
    reading = new Reading(dialect, validator != null);
    forms = new FormReader(reading);
  }

  Signature method(Method method, Class<?> toolClass) {
    List<Property> properties = new ArrayList<>();
    List<Input> inputs = new ArrayList<>();
    List<Method> declarations = Members.declarations(method);
    Parameter[] parameters = method.getParameters();
    for (int i = 0; i < parameters.length; i++) {
      Parameter parameter = parameters[i];
      String name = Kotlin.isContinuation(parameter) ? null : dialect.name(parameter);
      if (name != null) {
        int index = i;
        Marks marks = Marks.of(declarations.stream().map(m -> m.getParameters()[index]).toList());
        Property property = reading.within(name, () -> parameter(parameter, name, marks));
        properties.add(property);
        inputs.add(
            new Input(
                dialect,
                Location.ROOT.field(name),
                i,
                parameter.getParameterizedType(),
                property.slot().form(),
                dialect.hasDefault(parameter)));
      }
    }
    reportUnnamed(inputs, parameters);

    Constraints.in(Marks.of(declarations)).stream()
        .filter(Constraints::spansParameters)
        .forEach(reading::leaveToValidator);
    return signature(
        BeanForm.ofParameters(properties),
        inputs,
        found -> CustomConstraints.ofMethod(found, method, toolClass));
  }

  Signature input(Type type) {
    if (type == Void.class || type == void.class) {
      return new Signature(BeanForm.ofParameters(List.of()), List.of(), null, List.of());
    }
    // There is nowhere to write @Valid on a function's input.
    Form form = slot(type, Marks.NONE, Validated.DEEPLY, null).form();
    return signature(
        form,
        List.of(new Input(dialect, Location.ROOT, 0, type, form, false)),
        CustomConstraints::ofInput);
  }

  private Property parameter(Parameter parameter, String name, Marks marks) {
    Optional.ofNullable(dialect.problem(parameter)).ifPresent(reading::problem);
    Type type = parameter.getParameterizedType();
    Slot slot = slot(type, marks, Validated.HERE, Probe.ofParameter(dialect, type));
    Presence presence;
    if (dialect.hasDefault(parameter)) {
      presence = Presence.DEFAULTED;
    } else {
      presence =
          parameter.getType().isPrimitive()
              ? Presence.PRIMITIVE
              : Presence.of(slot, marks, dialect);
    }
    return new Property(name, List.of(name), slot, presence, reading.description(marks));
  }

  /** One type that cannot be read must not keep the other tools from working. */
  private Slot slot(Type type, Marks marks, Validated validated, @Nullable Probe probe) {
    try {
      return forms.slot(dialect.model().constructType(type), marks, validated, probe);
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      // The reader may hold classes that are half read.
      forms = new FormReader(reading);
      reading.problem(
          "Only the binder checks "
              + type.getTypeName()
              + ", which could not be read ("
              + Text.line(e.toString(), 300)
              + ").");
      return new Slot(new OpaqueForm(), marks.isNullable(), List.of(), Json.object());
    }
  }

  private void reportUnnamed(List<Input> inputs, Parameter[] parameters) {
    List<String> unnamed =
        inputs.stream()
            .filter(input -> !parameters[input.index()].isNamePresent())
            .map(input -> input.at().key())
            .filter(name -> name != null && name.matches("arg\\d+"))
            .toList();
    if (!unnamed.isEmpty()) {
      reading.problem(
          "The model sees no names for its parameters, only "
              + String.join(", ", unnamed)
              + ". Compile with -parameters (in Kotlin, -java-parameters).");
    }
  }

  private Signature signature(
      Form form, List<Input> inputs, Function<Object, CustomConstraints> constraints) {
    CustomConstraints custom = null;
    if (validator != null || !reading.leftToValidator().isEmpty()) {
      try {
        custom = constraints.apply(validator == null ? DefaultValidator.get() : validator);
      } catch (RuntimeException | LinkageError e) {
        reportUnenforced(e);
      }
    }
    return new Signature(form, inputs, custom, reading.problems());
  }

  private void reportUnenforced(Throwable cause) {
    if (!reading.leftToValidator().isEmpty()) {
      reading.problem(
          "These constraints need a Jakarta Validator and are not enforced: "
              + String.join(", ", reading.leftToValidator())
              + " ("
              + Text.line(cause.toString(), 300)
              + ").");
    }
  }
}
