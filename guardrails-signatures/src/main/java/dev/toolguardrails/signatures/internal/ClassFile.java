package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.TypePath;
import org.objectweb.asm.TypeReference;

/**
 * What a class file says and reflection does not: annotations that are not kept at run time, as
 * several vendors' {@code @Nullable}; attributes that are spelt out; and {@code int offset = 0}. A
 * class with no readable file says nothing.
 */
final class ClassFile {
  private static final int VERSION_OFFSET = 7;
  private static final ClassValue<ClassFile> FILES =
      new ClassValue<>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
          return read(type);
        }
      };

  private final Map<String, Set<String>> nullablePaths = new HashMap<>();
  private final Set<String> spellingOutRequired = new HashSet<>();
  private final Map<String, Assignments> constructors = new HashMap<>();

  private ClassFile() {}

  static ClassFile of(Class<?> type) {
    return FILES.get(type);
  }

  /** The parts of a member's type that are nullable, as the class file's type paths. */
  static Set<String> nullablePaths(AnnotatedElement member) {
    return declaring(member).map(file -> file.nullablePaths.get(key(member))).orElse(Set.of());
  }

  /** Whether a member's {@code @JsonProperty} has the attribute {@code required}. */
  static boolean spellsOutRequired(AnnotatedElement member) {
    return declaring(member)
        .filter(file -> file.spellingOutRequired.contains(key(member)))
        .isPresent();
  }

  /** Whether every constructor gives the field a value that is not one of its parameters. */
  boolean initialises(Field field) {
    List<Assignments> own =
        constructors.values().stream().filter(code -> !code.delegates()).toList();
    return !own.isEmpty() && own.stream().allMatch(code -> code.initialises(field));
  }

  boolean assigns(Constructor<?> constructor, Field field) {
    Assignments code = constructors.get(Type.getConstructorDescriptor(constructor));
    return code != null && code.assigns(field);
  }

  private static ClassFile read(Class<?> type) {
    ClassFile file = new ClassFile();
    try (InputStream in = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
      if (in != null) {
        byte[] bytes = in.readAllBytes();
        // ASM refuses a version newer than itself, though the parts read here stay the same.
        bytes[VERSION_OFFSET] = (byte) Math.min(bytes[VERSION_OFFSET], Opcodes.V17);
        new ClassReader(bytes)
            .accept(
                file.new Reader(Type.getInternalName(type)),
                ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      }
      return file;
    } catch (IOException | RuntimeException unreadable) {
      return new ClassFile();
    }
  }

  private static Optional<ClassFile> declaring(AnnotatedElement element) {
    Object member = element instanceof Parameter p ? p.getDeclaringExecutable() : element;
    return member instanceof Member m ? Optional.of(of(m.getDeclaringClass())) : Optional.empty();
  }

  private static String key(AnnotatedElement member) {
    if (member instanceof Parameter parameter) {
      Executable owner = parameter.getDeclaringExecutable();
      return key(owner) + List.of(owner.getParameters()).indexOf(parameter);
    }
    if (member instanceof Constructor<?> constructor) {
      return "<init>" + Type.getConstructorDescriptor(constructor);
    }
    return member instanceof Method method
        ? method.getName() + Type.getMethodDescriptor(method)
        : ((Member) member).getName();
  }

  private @Nullable AnnotationVisitor note(
      String member, @Nullable TypePath path, String descriptor) {
    if (Marks.meansNullable(descriptor.replaceAll(".*[/$]|;", ""))) {
      nullablePaths
          .computeIfAbsent(member, any -> new HashSet<>())
          .add(path == null ? "" : path.toString().replaceAll("[.*]", ""));
    }
    if (!descriptor.equals(Type.getDescriptor(JsonProperty.class))) {
      return null;
    }
    return new AnnotationVisitor(Opcodes.ASM9) {
      @Override
      public void visit(String name, Object value) {
        if (name.equals("required")) {
          spellingOutRequired.add(member);
        }
      }
    };
  }

  private final class Reader extends ClassVisitor {
    private final String className;

    Reader(String className) {
      super(Opcodes.ASM9);
      this.className = className;
    }

    @Override
    public FieldVisitor visitField(
        int access, String name, String type, String generic, Object value) {
      return new FieldVisitor(Opcodes.ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
          return note(name, null, descriptor);
        }

        @Override
        public @Nullable AnnotationVisitor visitTypeAnnotation(
            int target, TypePath path, String descriptor, boolean visible) {
          return note(name, path, descriptor);
        }
      };
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String type, String generic, String[] thrown) {
      Assignments code = name.equals("<init>") ? new Assignments(className) : null;
      if (code != null) {
        constructors.put(type, code);
      }
      return new MethodVisitor(Opcodes.ASM9, code) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
          return note(name + type, null, descriptor);
        }

        @Override
        public @Nullable AnnotationVisitor visitParameterAnnotation(
            int index, String descriptor, boolean visible) {
          return note(name + type + index, null, descriptor);
        }

        @Override
        public @Nullable AnnotationVisitor visitTypeAnnotation(
            int target, TypePath path, String descriptor, boolean visible) {
          TypeReference reference = new TypeReference(target);
          return switch (reference.getSort()) {
            case TypeReference.METHOD_RETURN -> note(name + type, path, descriptor);
            case TypeReference.METHOD_FORMAL_PARAMETER ->
                note(name + type + reference.getFormalParameterIndex(), path, descriptor);
            default -> null;
          };
        }
      };
    }
  }
}
