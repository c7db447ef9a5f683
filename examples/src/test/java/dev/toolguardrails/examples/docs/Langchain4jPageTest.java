package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.agent.tool.ToolSpecifications;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.invocation.InvocationParameters;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.UserMessage;
import dev.langchain4j.service.tool.DefaultToolExecutor;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import dev.toolguardrails.langchain4j.GuardedChatModel;
import dev.toolguardrails.langchain4j.GuardedTools;
import dev.toolguardrails.langchain4j.ToolDefinitions;
import dev.toolguardrails.langchain4j.ToolLoopException;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class Langchain4jPageTest {
  private static final String BAD = "{\"to\":\"team\"}";
  private static final String GOOD = "{\"to\":\"team\",\"body\":\"Friday\"}";

  private final List<String> sent = new ArrayList<>();
  private final List<ChatRequest> requests = new ArrayList<>();
  private final Deque<String> script = new ArrayDeque<>();
  private final ChatModel model =
      new ChatModel() {
        @Override
        public ChatResponse doChat(ChatRequest request) {
          requests.add(request);
          AiMessage answer =
              script.isEmpty() ? AiMessage.from("Done") : AiMessage.from(send(script.remove()));
          return ChatResponse.builder().aiMessage(answer).build();
        }
      };

  interface Assistant {
    String chat(String message);
  }

  interface Clerk {
    String chat(@UserMessage String message, InvocationParameters caller);
  }

  final class MailTools {
    @Tool
    String send(String to, String body) {
      sent.add(body);
      return "Sent";
    }
  }

  @Test
  void guardsAService() {
    PreToolUseHook guard = Guardrails.builder().build();

    Assistant assistant =
        GuardedAiServices.builder(Assistant.class, guard)
            .chatModel(model)
            .tools(new MailTools())
            .build();
    script.addAll(List.of(BAD, GOOD));

    assertThat(assistant.chat("Mail the team")).isEqualTo("Done");
    assertThat(sent).containsExactly("Friday");
  }

  @Test
  void guardsAModel() {
    PreToolUseHook guard = Guardrails.builder().build();
    ChatModel guarded = GuardedChatModel.of(model, guard).withTools(MailTools.class);
    script.addAll(List.of(BAD, GOOD));

    assertThat(stock(guarded).chat("Mail the team")).isEqualTo("Done");
    assertThat(sent).containsExactly("Friday");
  }

  @Test
  void tellsAModelItsConversation() {
    ThreadLocal<String> conversation = ThreadLocal.withInitial(() -> "c-1");
    PreToolUseHook guard = call -> Decision.deny(call, call.attributes().get("conversationId"));
    ChatModel guarded =
        GuardedChatModel.of(model, guard)
            .withCallContext(
                (request, call) -> call.attribute("conversationId", conversation.get()));
    script.add(GOOD);

    stock(guarded).chat("Mail the team");

    ChatMessage answer = requests.get(1).messages().get(2);
    assertThat(((ToolExecutionResultMessage) answer).text()).isEqualTo("c-1");
  }

  @Test
  void takesScopesFromTheInvocation() {
    PreToolUseHook guard =
        Guardrails.builder().contract(ToolContract.named("send").scopes("mail").build()).build();
    script.add(GOOD);
    Clerk clerk =
        GuardedAiServices.builder(Clerk.class, guard)
            .callContext(
                (invocation, call) ->
                    call.agentId("clerk")
                        .scopes(invocation.invocationParameters().getOrDefault("scopes", Set.of())))
            .chatModel(model)
            .tools(new MailTools())
            .build();

    clerk.chat("Mail the team", InvocationParameters.from("scopes", Set.of("mail")));
    assertThat(sent).hasSize(1);

    script.add(GOOD);
    clerk.chat("Mail the team", new InvocationParameters());
    assertThat(sent).hasSize(1);
  }

  @Test
  void endsALoop() {
    Assistant assistant =
        GuardedAiServices.builder(Assistant.class, Guardrails.builder().build())
            .chatModel(model)
            .tools(new MailTools())
            .build();
    script.addAll(Collections.nCopies(9, BAD));
    String answer;
    try {
      answer = assistant.chat("Mail the team");
    } catch (ToolLoopException e) {
      answer = "I could not fill in: " + e.decision().missingFields();
    }

    assertThat(answer).isEqualTo("I could not fill in: [body]");
  }

  @Test
  void overridesASchema() {
    String schemaFromTheServer = "{\"properties\":{\"text\":{\"minLength\":3}}}";
    PreToolUseHook guard =
        Guardrails.builder().override(ToolDefinition.of("save", schemaFromTheServer)).build();
    ToolSet converted = ToolSet.of(ToolDefinition.of("save", "{}"));

    Decision decision =
        guard.check(ToolCall.named("save").arguments("{\"text\":\"a\"}").tools(converted).build());

    assertThat(decision.invalidFields()).containsExactly("text");
  }

  @Test
  void guardsAHandWrittenLoop() {
    PreToolUseHook guard = Guardrails.builder().build();
    String runId = "r-1";
    String turnId = "t-1";
    Map<ToolSpecification, ToolExecutor> executors =
        Map.of(
            ToolSpecifications.toolSpecificationsFrom(MailTools.class).get(0),
            new DefaultToolExecutor(new MailTools(), send(GOOD)));
    AiMessage aiMessage = AiMessage.from(send("{\"to"), send(GOOD));
    List<ChatMessage> messages = new ArrayList<>(List.of(aiMessage));
    GuardedTools guarded =
        GuardedTools.of(guard).withCallContext((none, call) -> call.runId(runId).roundId(turnId));
    ToolSet offered = ToolDefinitions.toolSet(executors);

    for (ToolExecutionRequest request : aiMessage.toolExecutionRequests()) {
      Decision decision = guarded.check(request, offered);
      if (decision.isAllowed()) {
        String result = run(GuardedTools.toRun(decision));
        messages.add(ToolExecutionResultMessage.from(request, decision.withWarnings(result)));
      } else {
        messages.add(GuardedTools.answer(decision));
      }
    }
    ChatRequest next = GuardedTools.sanitize(ChatRequest.builder().messages(messages).build());

    assertThat(sent).containsExactly("Friday");
    assertThat(next.messages()).hasSize(3).startsWith(AiMessage.from(send("{}"), send(GOOD)));
  }

  private Assistant stock(ChatModel guarded) {
    return AiServices.builder(Assistant.class).chatModel(guarded).tools(new MailTools()).build();
  }

  private String run(ToolExecutionRequest request) {
    return new DefaultToolExecutor(new MailTools(), request).execute(request, "default");
  }

  private static ToolExecutionRequest send(String arguments) {
    return ToolExecutionRequest.builder().id("1").name("send").arguments(arguments).build();
  }
}
