package dev.toolguardrails.signatures.internal;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.KProperty;
import kotlin.reflect.KType;
import kotlin.reflect.full.KClasses;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;

/** Every use of kotlin-reflect, so that nothing else needs it to load. */
final class KotlinReflection {
  private KotlinReflection() {}

  static boolean isPrimary(Constructor<?> constructor) {
    KFunction<?> primary = primary(constructor.getDeclaringClass());
    return primary != null && constructor.equals(ReflectJvmMapping.getJavaConstructor(primary));
  }

  static boolean hasDefault(Class<?> type, String property) {
    KFunction<?> primary = primary(type);
    return primary != null
        && primary.getParameters().stream()
            .anyMatch(p -> property.equals(p.getName()) && p.isOptional());
  }

  static @Nullable String name(Parameter parameter) {
    KParameter own = parameter(parameter);
    return own == null ? null : own.getName();
  }

  static Set<String> nullablePaths(AnnotatedElement member) {
    Set<String> paths = new HashSet<>();
    if (member instanceof Parameter parameter) {
      KParameter own = parameter(parameter);
      collect(own == null ? null : own.getType(), "", paths);
    } else if (member instanceof Field field) {
      KProperty<?> own = ReflectJvmMapping.getKotlinProperty(field);
      collect(own == null ? null : own.getReturnType(), "", paths);
    }
    return paths;
  }

  private static void collect(@Nullable KType type, String path, Set<String> paths) {
    if (type == null) {
      return;
    }
    if (type.isMarkedNullable()) {
      paths.add(path);
    }
    boolean array = ReflectJvmMapping.getJavaType(type).getTypeName().endsWith("[]");
    for (int i = 0; i < type.getArguments().size(); i++) {
      collect(type.getArguments().get(i).getType(), path + (array ? "[" : i + ";"), paths);
    }
  }

  private static @Nullable KFunction<?> primary(Class<?> type) {
    return KClasses.getPrimaryConstructor(JvmClassMappingKt.getKotlinClass(type));
  }

  private static @Nullable KParameter parameter(Parameter parameter) {
    Executable owner = parameter.getDeclaringExecutable();
    KFunction<?> function =
        owner instanceof Method method
            ? ReflectJvmMapping.getKotlinFunction(method)
            : ReflectJvmMapping.getKotlinFunction((Constructor<?>) owner);
    if (function == null) {
      return null;
    }
    List<KParameter> values =
        function.getParameters().stream()
            .filter(p -> p.getKind() != KParameter.Kind.INSTANCE)
            .toList();
    int index = List.of(owner.getParameters()).indexOf(parameter);
    return index < values.size() ? values.get(index) : null;
  }
}
