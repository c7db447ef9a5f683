package check;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;

/**
 * Resolves each reference from our jars into the libraries whose versions we promise, as the JVM
 * would on reaching it. On the module path, it also checks that each module may make them.
 */
final class Linkage {
  private static final Pattern PROMISED =
      Pattern.compile(
          "(com/fasterxml|com/github/benmanes|io/micrometer/core|org/objectweb|org/slf4j|org/yaml"
              + "|redis/clients|org/apache/commons/pool2)/.*");
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;

  private final Set<String> faults = new TreeSet<>();
  private int resolved;

  static void check(String... jars) throws IOException {
    Linkage linkage = new Linkage();
    for (String path : jars) {
      String name = ModuleFinder.of(Path.of(path)).findAll().iterator().next().descriptor().name();
      Module module = ModuleLayer.boot().findModule(name).orElse(null);
      try (JarFile jar = new JarFile(path)) {
        for (JarEntry entry : Collections.list(jar.entries())) {
          if (entry.getName().endsWith(".class") && !entry.getName().endsWith("module-info.class")) {
            linkage.read(new ClassReader(jar.getInputStream(entry)), module);
          }
        }
      }
    }
    if (!linkage.faults.isEmpty() || linkage.resolved == 0) {
      throw new AssertionError("These do not link:\n" + String.join("\n", linkage.faults));
    }
  }

  private void read(ClassReader file, Module module) {
    char[] buffer = new char[file.getMaxStringLength()];
    for (int i = 1; i < file.getItemCount(); i++) {
      int at = file.getItem(i);
      int tag = at == 0 ? 0 : file.readByte(at - 1);
      if (tag == CLASS) {
        String name = file.readUTF8(at, buffer);
        Class<?> type = load(name);
        if (type == null ? PROMISED.matcher(name).matches() : !mayUse(module, type)) {
          faults.add(file.getClassName() + " -> " + name);
        }
      } else if (tag >= FIELD && tag <= INTERFACE_METHOD) {
        String owner = file.readClass(at, buffer);
        int nameAndType = file.getItem(file.readUnsignedShort(at + 2));
        String member = file.readUTF8(nameAndType, buffer) + file.readUTF8(nameAndType + 2, buffer);
        Class<?> type = PROMISED.matcher(owner).matches() ? load(owner) : null;
        if (type != null) {
          resolved++;
          boolean sameKind = tag == FIELD || type.isInterface() == (tag == INTERFACE_METHOD);
          if (!sameKind || !(has(type, member) || has(Object.class, member))) {
            faults.add(file.getClassName() + " -> " + owner + "." + member);
          }
        }
      }
    }
  }

  private static boolean mayUse(Module module, Class<?> type) {
    return module == null
        || (module.canRead(type.getModule())
            && type.getModule().isExported(type.getPackageName(), module));
  }

  private static boolean has(Class<?> type, String member) {
    return Stream.of(
                Arrays.stream(type.getDeclaredFields())
                    .map(field -> field.getName() + Type.getDescriptor(field.getType())),
                Arrays.stream(type.getDeclaredMethods())
                    .map(method -> method.getName() + Type.getMethodDescriptor(method)),
                Arrays.stream(type.getDeclaredConstructors())
                    .map(constructor -> "<init>" + Type.getConstructorDescriptor(constructor)))
            .flatMap(members -> members)
            .anyMatch(member::equals)
        || Stream.concat(Stream.of(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
            .filter(Objects::nonNull)
            .anyMatch(above -> has(above, member));
  }

  /** The class; null if it is absent, or needs a framework that is. */
  private static Class<?> load(String name) {
    try {
      return Class.forName(name.replace('/', '.'), false, ClassLoader.getSystemClassLoader());
    } catch (ClassNotFoundException | NoClassDefFoundError absent) {
      return null;
    }
  }
}
