package dev.toolguardrails.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.toolguardrails.config.ReloadingGuardrails;
import dev.toolguardrails.springai.SpringAiGuard;
import io.micrometer.common.KeyValue;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.memory.ChatMemory;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;

class ActuatorTest extends StarterTest {
  @TempDir Path folder;

  @Test
  void theMetersAreBoundAndDescribed() {
    MeterRegistry meters = new SimpleMeterRegistry();

    application
        .withBean(MeterRegistry.class, () -> meters)
        .withPropertyValues("guardrails.repair=true")
        .run(
            context -> {
              model.willCall("order", NO_ITEM);
              order(context, "{\"item\":\"tea\",\"qty\":\"2\"}");

              assertThat(meters.getMeters())
                  .allMatch(meter -> meter.getId().getDescription() != null)
                  .extracting(meter -> meter.getId().getName())
                  .contains("guardrails.repairs", "guardrails.corrections");
              assertThat(meters.get("guardrails.correction.rate").gauge().value()).isEqualTo(1);
            });
  }

  @Test
  void aBlockedCallIsASpanInsideItsRequest() {
    List<Observation.Context> blocks = new CopyOnWriteArrayList<>();
    ObservationRegistry registry = ObservationRegistry.create();
    registry.observationConfig().observationHandler(new Blocks(blocks));

    application
        .withBean(ObservationRegistry.class, () -> registry)
        .run(
            context -> {
              ChatClient client =
                  context
                      .getBean(ChatClient.Builder.class)
                      .defaultTools(shop)
                      .defaultToolContext(Map.of(SpringAiGuard.AGENT_ID, "clerk"))
                      .defaultAdvisors(advisors -> advisors.param(ChatMemory.CONVERSATION_ID, "c7"))
                      .build();
              model.willCall("order", NO_ITEM);
              model.willCall("order", TEA);
              client.prompt("Go.").call().content();
              model.willCall("made\nup", TEA);
              client.prompt("Go.").stream().content().blockLast();
            });

    assertThat(blocks)
        .allMatch(block -> block.getParentObservation() != null && block.getError() != null)
        .extracting(Observation.Context::getContextualName)
        .containsExactly("execute_tool order", "execute_tool");
    assertThat(blocks.get(0).getAllKeyValues())
        .containsExactlyInAnyOrder(
            KeyValue.of("gen_ai.operation.name", "execute_tool"),
            KeyValue.of("gen_ai.tool.name", "order"),
            KeyValue.of("gen_ai.tool.call.id", "call_1"),
            KeyValue.of("gen_ai.agent.id", "clerk"),
            KeyValue.of("gen_ai.conversation.id", "c7"),
            KeyValue.of("error.type", "MISSING_REQUIRED_FIELD"),
            KeyValue.of("guardrails.outcome", "retry"));
    assertThat(blocks.get(1).getAllKeyValues())
        .contains(KeyValue.of("gen_ai.tool.name", "made\\nup"));
  }

  @Test
  void aFailedReloadIsDownUntilTheFileIsRight() throws IOException {
    Path file = Files.writeString(folder.resolve("guardrails.yaml"), "version: 1");

    application
        .withPropertyValues("guardrails.config=" + file, "guardrails.reload=on")
        .run(
            context -> {
              HealthIndicator indicator = context.getBean(HealthIndicator.class);
              ReloadingGuardrails guard = context.getBean(ReloadingGuardrails.class);

              Files.writeString(file, "version: 1\npolicie: {}");
              assertThatIOException().isThrownBy(guard::reload);
              assertThat(indicator.health().getStatus()).isEqualTo(Status.DOWN);
              assertThat(indicator.health().getDetails()).containsOnlyKeys("reload");

              Files.writeString(file, "version: 1\npolicy: {deny: [order]}");
              guard.reload();
              assertThat(indicator.health().getStatus()).isEqualTo(Status.UP);
              order(context, TEA);
              assertThat(shop.orders).isEmpty();
            });
  }

  @Test
  void anAuditLogThatCannotBeWrittenIsDown() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("guardrails.yaml"),
            "{version: 1, audit: {file: guardrails.yaml/log, durable: true, failOpen: true}}");

    application
        .withPropertyValues("guardrails.config=" + file)
        .run(
            context -> {
              order(context, TEA);

              HealthIndicator indicator = context.getBean(HealthIndicator.class);
              assertThat(indicator.health().getStatus()).isEqualTo(Status.DOWN);
              assertThat(indicator.health().getDetails()).containsOnlyKeys("audit");
            });
  }

  private record Blocks(List<Observation.Context> seen)
      implements ObservationHandler<Observation.Context> {
    @Override
    public boolean supportsContext(Observation.Context context) {
      return "guardrails.blocked".equals(context.getName());
    }

    @Override
    public void onStop(Observation.Context context) {
      seen.add(context);
    }
  }
}
