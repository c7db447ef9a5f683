package dev.toolguardrails.springai;

import static dev.toolguardrails.springai.ScriptedServer.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.springai.ScriptedServer.Mode;
import dev.toolguardrails.springai.internal.Wiring;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.ai.chat.client.ChatClient;

/** Spring AI's own clients against servers on this machine. */
@ParameterizedClass
@MethodSource("routes")
class ProvidersTest {
  private final Provider provider;
  private final Mode mode;
  private final Shop shop = new Shop();
  private ScriptedServer server;

  ProvidersTest(Provider provider, Mode mode) {
    this.provider = provider;
    this.mode = mode;
  }

  static Stream<Arguments> routes() {
    return Stream.of(Provider.values())
        .flatMap(provider -> Stream.of(Mode.values()).map(mode -> Arguments.of(provider, mode)));
  }

  @BeforeEach
  void start() {
    server = ScriptedServer.of(provider);
  }

  @Test
  void aMixedBatchRunsItsValidCallsAndAnswersAllInOrder() {
    assumeTrue(
        Wiring.ADVISORS_RUN_TOOLS || provider != Provider.ANTHROPIC || mode == Mode.CALL,
        "in a stream, Anthropic's 1.1 client keeps only the last call of a batch");
    server
        .turn(
            call("order", "{\"qty\":1}"),
            call("order", "{\"item\":\"tea\",\"qty\":2}"),
            call("ordr", "{}"),
            call("order", "{\"item\":\"jam\",\"qty\":3}"))
        .turn("order", "{\"item\":\"egg\",\"qty\":1}");

    assertThat(ask(Guardrails.builder())).isEqualTo("done");

    assertThat(shop.ran).containsExactly("2 tea", "3 jam", "1 egg");
    assertThat(server.heard())
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .startsWith("⚠️ Invalid order call. Missing required fields: item."),
            second -> assertThat(second).isEqualTo("\"Did 2 tea\""),
            third -> assertThat(third).contains("ordr", "order", "did not run"),
            fourth -> assertThat(fourth).isEqualTo("\"Did 3 jam\""),
            fifth -> assertThat(fifth).isEqualTo("\"Did 1 egg\""));
  }

  @Test
  void aWarningReachesTheModelBesideTheResult() {
    server.turn("order", "{\"item\":\"tea\",\"qty\":2,\"gift\":true}");

    ask(Guardrails.builder().enforcement(Enforcement.of(Level.WARNING)));

    assertThat(server.results())
        .singleElement()
        .satisfies(
            both -> {
              assertThat(both.get("result").textValue()).isEqualTo("Did 2 tea");
              assertThat(both.get("warning").textValue()).contains("gift: unknown field");
            });
  }

  @Test
  void theLoopBreakerEndsTheRun() {
    for (int i = 0; i < 10; i++) {
      server.turn("order", "{}");
    }

    assertThatExceptionOfType(ToolLoopException.class)
        .isThrownBy(() -> ask(Guardrails.builder().stopAfterFailedRounds(3)))
        .withMessage("Stopped the run at a blocked call to order")
        .satisfies(e -> assertThat(e.decision().outcome()).isEqualTo(Outcome.STOP));
    assertThat(server.heard()).hasSize(2);
    assertThat(shop.ran).isEmpty();
  }

  @Test
  void anAmountArrivesWithEveryDigitOrNotAtAll() {
    server.turn("pay", "{\"amount\":12345678901234567.89}");
    if (provider != Provider.OPENAI) {
      server.turn("pay", "{\"amount\":\"12345678901234567.89\"}");
    }

    ask(Guardrails.builder());

    assertThat(shop.ran).containsExactly("12345678901234567.89");
    assertThat(server.heard().get(0))
        .contains(provider == Provider.OPENAI ? "12345678901234567.89" : "a string");
  }

  private String ask(Guardrails.Builder guard) {
    ChatClient client = SpringAiGuard.of(guard.build()).protect(ChatClient.create(server.model()));
    return mode.ask(client.prompt("Go.").tools(shop));
  }
}
