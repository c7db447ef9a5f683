package check;

import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.langchain4j.GuardedChatModel;
import dev.toolguardrails.langchain4j.GuardedStreamingChatModel;
import java.util.Map;
import org.bsc.langgraph4j.CompiledGraph;
import org.bsc.langgraph4j.agentexecutor.AgentExecutor;

/** The manual's recipe for LangGraph4j, which copies the messages at each step. */
public final class InLangGraph {
  public static void main(String[] args) throws Exception {
    PreToolUseHook guard = Stage.guard();
    try (Stage stage = new Stage()) {
      ChatModel model = Clients.blocking(stage);

      var graph = AgentExecutor.builder()
          .chatModel(GuardedChatModel.of(model, guard).withTools(MailTools.class))
          .toolsFromObject(new MailTools())
          .build()
          .compile();

      stage.play(message -> answer(graph, message));
      var streaming =
          AgentExecutor.builder()
              .chatModel(
                  GuardedStreamingChatModel.of(Clients.streaming(stage), guard)
                      .withTools(MailTools.class))
              .toolsFromObject(new MailTools())
              .build()
              .compile();
      stage.play(message -> answer(streaming, message));
    }
  }

  private static String answer(CompiledGraph<AgentExecutor.State> graph, String message) {
    return graph
        .invoke(Map.of("messages", UserMessage.from(message)))
        .flatMap(AgentExecutor.State::finalResponse)
        .orElseThrow();
  }
}
