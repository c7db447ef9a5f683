package dev.toolguardrails.examples.docs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.config.GuardrailsConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  /** Code that is compiled and run: by this module's tests, or by the checks under bin. */
  private static final List<Path> TESTED_CODE =
      List.of(Path.of("src"), Path.of("../examples-spring/src"), Path.of("../bin/lib"));

  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  @ParameterizedTest
  @MethodSource("dev.toolguardrails.examples.docs.Manual#pages")
  void everyJavaBlockIsPartOfATest(Path page) throws IOException {
    StringBuilder tests = new StringBuilder();
    for (Path folder : TESTED_CODE) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(path -> path.toString().endsWith(".java")).toList()) {
          tests.append(code(Files.readString(file)));
        }
      }
    }

    assertThat(Manual.blocks(page, "java"))
        .filteredOn(block -> tests.indexOf(code(block)) < 0)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("dev.toolguardrails.examples.docs.Manual#pages")
  void everyYamlBlockIsAConfiguration(Path page, @TempDir Path folder) throws IOException {
    for (String block : Manual.blocks(page, "yaml")) {
      Path file = Files.writeString(folder.resolve("guardrails.yaml"), block);

      assertThat(GuardrailsConfig.readOffline(file).build()).as(block).isNotNull();
    }
  }

  @ParameterizedTest
  @MethodSource("dev.toolguardrails.examples.docs.Manual#pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));

      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as(link.group()).contains(link.group(2));
      }
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            heading ->
                heading
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .strip()
                    .replace(' ', '-'))
        .toList();
  }

  /**
   * The code without its layout, which the formatter decides in a test and the page in the manual.
   */
  private static String code(String java) {
    return java.lines()
        .filter(line -> !line.startsWith("import "))
        .collect(joining())
        .replaceAll("\\s", "");
  }
}
