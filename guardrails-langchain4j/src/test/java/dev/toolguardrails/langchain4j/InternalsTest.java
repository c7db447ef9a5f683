package dev.toolguardrails.langchain4j;

import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.langchain4j.Internal;
import org.junit.jupiter.api.Test;

class InternalsTest {
  static class Stock {
    public void createContext(String renamedParameter) {}
  }

  static final class Stale extends Stock {
    public void createContext() {}
  }

  @Test
  void failsForAnOverrideThatNoLongerOverrides() {
    assertThatThrownBy(() -> Internals.requireOverrides(Stale.class, Stock.class))
        .isInstanceOf(NoSuchMethodException.class)
        .hasMessageEndingWith("Stock.createContext()");
  }

  @Test
  void failsRatherThanReplaceAFrameworksOwnService() {
    assertThatThrownBy(() -> Internals.requireOverrides(Stale.class, Thread.class))
        .hasMessage("a framework has put in its own java.lang.Thread");
  }

  @Test
  void onlyTwoClassesUseTheInternalApi() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(Internals(\\$.*)?|LangChain4jDialect)")
        .should()
        .dependOnClassesThat(annotatedWith(Internal.class))
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.toolguardrails.langchain4j"));
  }
}
