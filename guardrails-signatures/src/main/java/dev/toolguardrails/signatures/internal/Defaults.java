package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.util.ClassUtil;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which properties of a class have a value when none is given. */
final class Defaults {
  private final Class<?> owner;
  private final Class<?> made;
  private final @Nullable Object blank;

  /** The class that the binder makes and fills is the owner itself, or its builder. */
  Defaults(Class<?> owner, Class<?> made, ValueInstantiator maker, DeserializationContext context) {
    this.owner = owner;
    this.made = made;
    blank = blank(maker, context);
  }

  boolean has(String property, boolean ofCreator) {
    if (Kotlin.hasDefault(owner, property)) {
      return true;
    }
    if (ofCreator) {
      return false;
    }
    Field field = Members.field(made, property);
    return hasLombokDefault(property)
        || (field != null
            && (ClassFile.of(field.getDeclaringClass()).initialises(field) || isFilled(field)));
  }

  private boolean hasLombokDefault(String property) {
    return Members.hierarchy(owner)
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .anyMatch(method -> method.getName().equals("$default$" + property));
  }

  /** This finds what one constructor passes to another, and works where there is no class file. */
  private boolean isFilled(Field field) {
    if (blank == null || !field.trySetAccessible()) {
      return false;
    }
    try {
      Object zero = field.getType().isPrimitive() ? ClassUtil.defaultValue(field.getType()) : null;
      return !Objects.equals(field.get(blank), zero);
    } catch (IllegalAccessException closed) {
      return false;
    }
  }

  private static @Nullable Object blank(ValueInstantiator maker, DeserializationContext context) {
    try {
      return maker.canCreateUsingDefault() && !maker.canCreateFromObjectWith()
          ? maker.createUsingDefault(context)
          : null;
    } catch (IOException | RuntimeException refused) {
      return null;
    }
  }
}
