package dev.toolguardrails.springai;

import static dev.toolguardrails.springai.ScriptedServer.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.springai.ScriptedServer.Mode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.memory.ChatMemory;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.function.FunctionToolCallback;

class RoundsTest extends Conversation {
  private static final String TEA = "{\"item\":\"tea\",\"qty\":1}";

  private final List<ToolCall> seen = new CopyOnWriteArrayList<>();
  private final PreToolUseHook watcher =
      call -> {
        seen.add(call);
        return Decision.allow(call);
      };

  record Query(String query) {}

  @ParameterizedTest
  @EnumSource
  void aDirectResultGoesToTheUserWithoutWarnings(Mode mode) {
    server.turn("receipt", "{\"item\":\"tea\",\"extra\":1}");

    String answer =
        mode.ask(request(Guardrails.builder().enforcement(Enforcement.of(Level.WARNING))));

    assertThat(answer).isEqualTo("\"Did receipt for tea\"");
  }

  @ParameterizedTest
  @EnumSource
  void aBlockSendsDirectResultsBackToTheModel(Mode mode) {
    server.turn(call("receipt", "{\"item\":\"tea\"}"), call("receipt", "{}"));

    assertThat(mode.ask(request(Guardrails.builder()))).isEqualTo("done");

    assertThat(server.heard()).hasSize(2).startsWith("\"Did receipt for tea\"");
  }

  @ParameterizedTest
  @EnumSource
  void aRunIsOneUserMessageAndARoundOneTurn(Mode mode) {
    ChatClient client = client(watcher);
    server.turn(call("order", TEA), call("order", TEA)).turn("order", TEA);
    mode.ask(client.prompt("Go.").tools(shop));
    server.turn("order", TEA);
    mode.ask(client.prompt("Again.").tools(shop));

    List<Optional<String>> runs = seen.stream().map(ToolCall::runId).toList();
    List<Optional<String>> rounds = seen.stream().map(ToolCall::roundId).toList();
    assertThat(runs.stream().map(runs::indexOf)).containsExactly(0, 0, 0, 3);
    assertThat(rounds.stream().map(rounds::indexOf)).containsExactly(0, 0, 2, 3);
  }

  @ParameterizedTest
  @EnumSource
  void theCallerComesFromTheToolContext(Mode mode) {
    server.turn("order", TEA);

    mode.ask(
        client(watcher)
            .prompt("Go.")
            .tools(shop)
            .advisors(advisors -> advisors.param(ChatMemory.CONVERSATION_ID, "c7"))
            .toolContext(
                Map.of(
                    SpringAiGuard.SCOPES,
                    " buy  sell",
                    SpringAiGuard.AGENT_ID,
                    "clerk",
                    SpringAiGuard.RUN_ID,
                    12,
                    SpringAiGuard.ATTRIBUTES,
                    Map.of("tenant", "north"))));

    ToolCall call = seen.get(0);
    assertThat(call.scopes()).containsExactlyInAnyOrder("buy", "sell");
    assertThat(call.agentId()).contains("clerk");
    assertThat(call.runId()).contains("12");
    assertThat(call.attributes()).isEqualTo(Map.of("tenant", "north", "conversationId", "c7"));
  }

  @Test
  void scopesDecideWhoMayCall() {
    Guardrails guard =
        Guardrails.builder().contract(ToolContract.named("order").scopes("buy").build()).build();
    ChatClient client =
        SpringAiGuard.builder(guard)
            .identify(
                (context, call) -> call.scopes(List.of((String) context.getContext().get("role"))))
            .build()
            .protect(ChatClient.create(server.model()));

    server.turn("order", TEA);
    client.prompt("Go.").tools(shop).toolContext(Map.of("role", "browse")).call().content();
    assertThat(shop.ran).isEmpty();

    server.turn("order", TEA);
    client.prompt("Go.").tools(shop).toolContext(Map.of("role", "buy")).call().content();
    assertThat(shop.ran).containsExactly("1 tea");
  }

  @Test
  void scopesOfAnotherTypeFailTheRequest() {
    server.turn("order", TEA);

    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                request(Guardrails.builder())
                    .toolContext(Map.of(SpringAiGuard.SCOPES, new String[] {"buy"}))
                    .call()
                    .content())
        .withMessage(
            "guardrails.scopes in the tool context must be a collection or a string, not"
                + " java.lang.String[]");
    assertThat(shop.ran).isEmpty();
  }

  @Test
  void aBudgetCountsAcrossRounds() {
    server.turn("order", TEA).turn(call("order", TEA), call("order", TEA));

    ask(
        Guardrails.builder()
            .policy(Policy.builder().budget(Budget.callsPerTool("order", 2)).build()));

    assertThat(shop.ran).hasSize(2);
    assertThat(server.heard().get(2)).contains("did not run");
  }

  @Test
  void aStoppedRunKeepsTheAnswersOfItsLastRound() {
    server.turn("ship", "{}").turn(call("ship", "{}"), call("order", TEA));

    assertThatExceptionOfType(ToolLoopException.class)
        .isThrownBy(() -> ask(Guardrails.builder().stopAfterFailedRounds(2)))
        .extracting(e -> (ToolResponseMessage) e.conversationHistory().get(4))
        .extracting(last -> last.getResponses().get(1).responseData())
        .isEqualTo("\"Did 1 tea\"");
  }

  @Test
  void inventedNamesEndTheRunToo() {
    for (int i = 0; i < 10; i++) {
      server.turn("invented_" + i, "{}");
    }

    assertThatExceptionOfType(ToolLoopException.class).isThrownBy(() -> ask(Guardrails.builder()));
  }

  @Test
  void aNameThatNoProviderTakesIsNotReplayed() {
    server.turn("order<|call|> now", TEA);

    ask(Guardrails.builder());

    assertThat(server.lastRequest().get("messages").findValuesAsText("name"))
        .containsOnly("order__call___now");
  }

  @Test
  void aHookCannotAllowWhatIsNotOnOffer() {
    server.turn("purchase", "{}");

    client(watcher).prompt("Go.").tools(shop).call().content();

    assertThat(server.heard())
        .containsExactly(
            "⚠️ No tool named purchase is on offer.\nThe call did not run. Use a tool that is.");
  }

  @Test
  void withToolSearchAnUnknownNamePointsToItAndItsOwnAnswersStayLists() {
    Function<Query, List<String>> code = query -> List.of("order");
    ToolCallback search =
        FunctionToolCallback.builder("toolSearchTool", code).inputType(Query.class).build();
    server.turn(call("order", TEA), call("toolSearchTool", "{}"));

    client(Guardrails.builder().build()).prompt("Go.").toolCallbacks(search).call().content();

    assertThat(server.heard().get(0))
        .endsWith("\nMore tools exist than are on offer: find them with toolSearchTool first.");
    assertThat(server.results().get(1).get(0).textValue())
        .contains("Missing required fields: query");
  }

  @Test
  void aClientTakesOneGuard() {
    SpringAiGuard first = SpringAiGuard.of(watcher);
    ChatClient client = first.protect(first.protect(ChatClient.create(server.model())));
    server.turn("order", TEA);

    client.mutate().build().prompt("Go.").tools(shop).call().content();

    assertThat(seen).hasSize(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SpringAiGuard.of(watcher).protect(client))
        .withMessage(
            "the client has another guard already; join the two hooks with andThen instead");
  }
}
