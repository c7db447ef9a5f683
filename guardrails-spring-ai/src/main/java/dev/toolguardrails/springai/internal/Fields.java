package dev.toolguardrails.springai.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Reads what Spring AI keeps private. Fields are found by their type, which outlasts their names,
 * and behind Spring's proxies.
 */
public final class Fields {
  private static final ClassValue<List<Field>> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          try {
            ReflectionUtils.doWithFields(
                type, fields::add, field -> !Modifier.isStatic(field.getModifiers()));
          } catch (IllegalStateException | LinkageError namesAnAbsentClass) {
            return List.of();
          }
          return List.copyOf(fields);
        }
      };

  /** One field of one object. */
  public record Slot<T>(Object owner, Field field, T value) {
    /** Changes the field, even a final one. */
    public void set(T replacement) {
      ReflectionUtils.setField(field, owner, replacement);
    }
  }

  private Fields() {}

  /** The object's fields of a type or a subtype that hold a value. */
  public static <T> List<Slot<T>> of(Object object, Class<T> type) {
    Object target = AopProxyUtils.getSingletonTarget(object);
    if (target != null) {
      return of(target, type);
    }
    List<Slot<T>> slots = new ArrayList<>();
    for (Field field : OF_CLASS.get(object.getClass())) {
      if (type.isAssignableFrom(field.getType()) && field.trySetAccessible()) {
        Object value = ReflectionUtils.getField(field, object);
        if (value != null) {
          slots.add(new Slot<>(object, field, type.cast(value)));
        }
      }
    }
    return slots;
  }

  /** The value of the object's one field of a type; null if it has none, or several. */
  public static <T> @Nullable T only(Object object, Class<T> type) {
    List<Slot<T>> slots = of(object, type);
    return slots.size() == 1 ? slots.get(0).value() : null;
  }
}
