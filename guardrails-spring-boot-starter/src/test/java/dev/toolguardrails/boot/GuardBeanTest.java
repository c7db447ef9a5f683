package dev.toolguardrails.boot;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.springai.SpringAiGuard;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.context.annotation.Bean;

class GuardBeanTest extends StarterTest {
  @TempDir Path folder;

  @Test
  void theDependencyIsTheWholeSetUp() {
    application.run(
        context -> {
          assertThat(order(context, NO_ITEM)).contains("Missing required fields: item.");
          order(context, TEA);

          assertThat(shop.orders).containsExactly("2 tea");
          assertThat(context).hasSingleBean(Guardrails.class);
          assertThat(logged(Level.WARN)).isEmpty();
          assertThat(logged(Level.INFO))
              .containsExactly(
                  "Guarding ToolCallingManager 'toolCallingManager' with the starter's guard and no"
                      + " configuration file. A ChatClient that is no bean, nor from the injected"
                      + " builder, needs SpringAiGuard.protect.");
        });
  }

  @Test
  void aPropertyTurnsItOff() {
    application
        .withPropertyValues("guardrails.enabled=false")
        .run(
            context -> {
              order(context, NO_ITEM);

              assertThat(shop.orders).containsExactly("2 null");
              assertThat(context).doesNotHaveBean(SpringAiGuard.class);
            });
  }

  @Test
  void propertiesReplaceOnlyTheirOwnPartOfTheFile() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("rules.yaml"),
            """
            version: 1
            options: {repair: true}
            tools:
              order: {level: strict}
            """);

    application
        .withPropertyValues(
            "guardrails.config=" + file, "guardrails.level=soft", "guardrails.repair=false")
        .run(
            context ->
                assertThat(order(context, "{\"item\":\"tea\",\"qty\":\"2\"}"))
                    .contains("qty: expected an integer"));
    application
        .withPropertyValues("guardrails.level=soft", "guardrails.repair=true")
        .run(context -> order(context, NO_ITEM));

    assertThat(shop.orders).containsExactly("2 null");
  }

  @Test
  void aFileInsideAJarBringsTheFilesBesideIt() throws IOException {
    Path jar = folder.resolve("my app.jar");
    try (FileSystem zip = FileSystems.newFileSystem(jar, Map.of("create", "true"))) {
      Files.writeString(
          zip.getPath("guardrails.yml"), "{version: 1, packs: [{name: shop, file: shop.yaml}]}");
      Files.writeString(zip.getPath("shop.yaml"), "{version: 1, deprecated: {buy: order}}");
    }

    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {jar.toUri().toURL()}, getClass().getClassLoader())) {
      application
          .withClassLoader(loader)
          .run(
              context ->
                  assertThat(
                          context
                              .getBean(Guardrails.class)
                              .check(ToolCall.of("buy", TEA))
                              .systemMessage())
                      .contains("Use order instead."));
    }
  }

  @Test
  void aFileThatIsMissingOrWrongStopsTheStart() throws IOException {
    Path wrong = Files.writeString(folder.resolve("wrong.yaml"), "version: 1\npolicie: {}");

    assertFails(
        "guardrails.config=classpath:absent.yaml",
        "guardrails.config names no file: classpath:absent.yaml");
    assertFails("guardrails.config=file:" + wrong, "line 2: unknown key \"policie\"");
    assertFails("guardrails.reload=true", "guardrails.reload needs a file outside the jar");
  }

  static class Additions {
    final List<AuditEvent> events = new ArrayList<>();

    @Bean
    GuardrailsCustomizer approval() {
      return guard -> guard.adjustPolicy(policy -> policy.requireApproval("order"));
    }

    @Bean
    AuditListener listener() {
      return events::add;
    }

    /** It needs a client, which needs the guard, which needs it. */
    @Bean
    Approver approver(ChatClient.Builder unused) {
      return call -> call.arguments().get("qty").intValue() < 3;
    }
  }

  @Test
  void itTakesCustomizersListenersAndAnApprover() {
    application
        .withUserConfiguration(Additions.class)
        .run(
            context -> {
              order(context, TEA);
              order(context, "{\"item\":\"tea\",\"qty\":9}");

              assertThat(shop.orders).containsExactly("2 tea");
              assertThat(context.getBean(Additions.class).events).hasSize(2);
            });
  }

  @Test
  void aGuardOfTheApplicationsOwnTakesItsPlace() {
    application
        .withBean("closed", PreToolUseHook.class, () -> call -> Decision.deny(call, "Closed."))
        .withPropertyValues("guardrails.repair=true")
        .run(
            context -> {
              assertThat(order(context, TEA)).isEqualTo("{\"error\":\"Closed.\"}");
              assertThat(context).doesNotHaveBean(Guardrails.class);
              assertThat(logged(Level.INFO).get(0))
                  .contains("the application's own guard 'closed'.");
              assertThat(logged(Level.WARN))
                  .containsExactly(
                      "The guardrails.* properties and GuardrailsCustomizer beans are ignored, since"
                          + " the application has a guard of its own.");
            });
  }

  @Test
  void aBatchAndAToolsOwnRefusalReachTheGuardAsSuch() {
    GuardrailsCustomizer rules =
        guard -> guard.stopAfterFailedRounds(1).adjustPolicy(p -> p.budget(Budget.callsPerRun(1)));

    application
        .withBean(GuardrailsCustomizer.class, () -> rules)
        .run(
            context -> {
              PreToolUseHook hook = context.getBean(ApplicationGuard.class).hook();
              ToolCall call = ToolCall.named("order").runId("run").build();

              assertThat(hook.checkAll(List.of(call, call))).noneMatch(Decision::isAllowed);
              assertThat(hook.check(call).isAllowed()).as("the batch was not charged").isTrue();
              assertThat(hook.refusedByTool(call, "").outcome()).isEqualTo(Outcome.STOP);
            });
  }

  @Test
  void twoGuardsStopTheStart() {
    application
        .withBean("one", PreToolUseHook.class, () -> Decision::allow)
        .withBean("two", Guardrails.class, () -> Guardrails.builder().build())
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessage(
                        "Tool calls go to one PreToolUseHook bean, and there are several: one, two."
                            + " Join them with andThen, and mark the result @Primary."));
  }

  @Test
  void everyPropertyIsDescribedForTheIde() throws IOException {
    JsonNode metadata =
        Json.parse(
            Files.readString(
                Path.of("target/classes/META-INF/spring-configuration-metadata.json")));

    assertThat(Json.values(metadata.get("properties")))
        .allMatch(property -> property.path("description").asText().endsWith("."))
        .extracting(property -> property.get("name").asText())
        .containsExactly(
            "guardrails.config",
            "guardrails.enabled",
            "guardrails.level",
            "guardrails.reload",
            "guardrails.repair",
            "management.health.guardrails.enabled");
  }

  private void assertFails(String property, String words) {
    application
        .withPropertyValues(property)
        .run(context -> assertThat(context).getFailure().hasStackTraceContaining(words));
  }
}
