package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Require;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import jakarta.validation.Validator;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts bound arguments to a Jakarta validator. It loads only where there is one. */
final class CustomConstraints {
  private final Validator validator;
  private final @Nullable Method method;
  private final @Nullable Object standIn;

  private CustomConstraints(Object validator, @Nullable Method method, @Nullable Object standIn) {
    this.validator = (Validator) validator;
    this.method = method;
    this.standIn = standIn;
  }

  static void requireValidator(Object validator) {
    Require.that(
        validator instanceof Validator,
        validator.getClass().getName() + " is not a jakarta.validation.Validator");
  }

  static CustomConstraints ofInput(Object validator) {
    return new CustomConstraints(validator, null, null);
  }

  /** Throws if the validator cannot work on this method. */
  static CustomConstraints ofMethod(Object validator, Method method, Class<?> toolClass) {
    Require.that(!Modifier.isStatic(method.getModifiers()), "a validator skips static methods");
    ((Validator) validator).getConstraintsForClass(toolClass);
    return new CustomConstraints(validator, method, standIn(toolClass));
  }

  /** Judges the values that were bound for these inputs. */
  void check(List<Input> inputs, @Nullable Object[] bound, JsonNode arguments, Faults faults) {
    List<Map.Entry<Location, String>> found = new ArrayList<>();
    for (ConstraintViolation<Object> violation : violations(inputs, bound)) {
      place(violation, inputs, arguments)
          .ifPresent(place -> found.add(Map.entry(place.at(), words(violation, place, arguments))));
    }
    // A validator's findings come in no order.
    found.sort(Comparator.comparing(fault -> fault.getKey().pointer() + " " + fault.getValue()));
    found.forEach(fault -> faults.expect(fault.getKey(), fault.getValue()));
  }

  private Set<ConstraintViolation<Object>> violations(
      List<Input> inputs, @Nullable Object[] bound) {
    if (method == null) {
      Object input = bound[0];
      return input == null ? Set.of() : validator.validate(input);
    }
    @Nullable Object[] values = new Object[method.getParameterCount()];
    for (int i = 0; i < bound.length; i++) {
      values[inputs.get(i).index()] = bound[i];
    }
    return validator.forExecutables().validateParameters(standIn, method, values);
  }

  /** Empty for a finding on what the model did not give and need not give. */
  private Optional<Place> place(
      ConstraintViolation<?> violation, List<Input> inputs, JsonNode arguments) {
    Place place = new Place(Location.ROOT, method == null ? inputs.get(0).form() : null, true);
    for (Path.Node node : violation.getPropertyPath()) {
      if (node.isInIterable()) {
        place = place.element(node.getIndex(), node.getKey(), arguments);
      }
      if (node.getKind() == ElementKind.PARAMETER) {
        int index = node.as(Path.ParameterNode.class).getParameterIndex();
        Input input = inputs.stream().filter(each -> each.index() == index).findAny().orElse(null);
        if (input == null || (input.hasDefault() && !Form.isGiven(input.at().in(arguments)))) {
          return Optional.empty();
        }
        place = new Place(input.at(), input.form(), true);
      } else if (node.getKind() == ElementKind.PROPERTY) {
        place = place.property(node.getName(), arguments);
      }
    }
    // A provider looks into an empty Optional and finds null.
    return violation.getInvalidValue() == null && isInOptional(violation, place, inputs)
        ? Optional.empty()
        : Optional.of(place);
  }

  private static boolean isInOptional(
      ConstraintViolation<?> violation, Place place, List<Input> inputs) {
    Object[] values = violation.getExecutableParameters();
    if (inputs.stream()
        .anyMatch(
            input ->
                input.at().equals(place.at())
                    && values != null
                    && values[input.index()] instanceof Optional)) {
      return true;
    }
    String property = null;
    for (Path.Node node : violation.getPropertyPath()) {
      property = node.getKind() == ElementKind.PROPERTY ? node.getName() : property;
    }
    Field field =
        property == null ? null : Members.field(violation.getLeafBean().getClass(), property);
    return field != null && field.getType() == Optional.class;
  }

  private static String words(ConstraintViolation<?> violation, Place place, JsonNode arguments) {
    Optional<String> own =
        Constraints.words(
            violation.getConstraintDescriptor().getAnnotation(), violation.getInvalidValue());
    if (place.exact() && own.isPresent()) {
      return own.get();
    }
    String message = Reasons.withoutValues(violation.getMessage(), place.at().in(arguments));
    String reason = place.exact() ? message : lastName(violation) + message;
    return (place.at().isRoot() ? "valid arguments (" : "a valid value (") + reason + ")";
  }

  private static String lastName(ConstraintViolation<?> violation) {
    String name = "";
    for (Path.Node node : violation.getPropertyPath()) {
      name = node.getKind() == ElementKind.PROPERTY ? node.getName() + ": " : name;
    }
    return name;
  }

  /**
   * A validator asks for the object whose method is called, but reads only its class. The real one
   * is often not at hand, so it gets one on which no constructor has run.
   */
  private static Object standIn(Class<?> type) {
    if (type.isInterface()) {
      return Proxy.newProxyInstance(
          type.getClassLoader(),
          new Class<?>[] {type},
          (proxy, method, values) -> method.invoke(type, values));
    }
    try {
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
      Object constructor =
          factory
              .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
              .invoke(
                  factory.getMethod("getReflectionFactory").invoke(null),
                  type,
                  Object.class.getConstructor());
      return ((Constructor<?>) constructor).newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("no " + type.getName() + " can be made to validate on", e);
    }
  }
}
