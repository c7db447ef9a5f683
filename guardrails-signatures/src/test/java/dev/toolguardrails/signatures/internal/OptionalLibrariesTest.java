package dev.toolguardrails.signatures.internal;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.validation.constraints.Size;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hibernate.validator.constraints.Length;
import org.junit.jupiter.api.Test;

/** Reads signatures in a class loader that lacks the optional libraries. */
class OptionalLibrariesTest {
  public static class Reader implements Supplier<String> {
    void tool(@Size(max = 1) String a, @Length(max = 1) String b) {}

    @Override
    public String get() {
      Signature signature = Binder.JACKSON_2.signature(Reader.class, "tool");
      return Binder.told(signature, "{\"a\":\"ab\",\"b\":\"ab\"}") + signature.problems();
    }
  }

  @Test
  void needsNeitherJakartaValidationNorKotlin() throws Exception {
    assertThat(readWithout("validation-api", "hibernate", "kotlin")).isEqualTo("[]");
  }

  @Test
  void enforcesBuiltInConstraintsAndReportsOthersIfTheProviderCannotStart() throws Exception {
    assertThat(readWithout("expressly", "jakarta.el"))
        .startsWith(
            "/a: at most 1 character[These constraints need a Jakarta Validator and are not enforced: @Length (");
  }

  private static String readWithout(String... libraries) throws Exception {
    List<URL> kept = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      Path path = Path.of(entry);
      if (Stream.of(libraries).noneMatch(path.getFileName().toString()::contains)) {
        kept.add(path.toUri().toURL());
      }
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(kept.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      return (String)
          ((Supplier<?>) loader.loadClass(Reader.class.getName()).getConstructor().newInstance())
              .get();
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }
}
