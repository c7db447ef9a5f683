package check;

import dev.langchain4j.agentic.Agent;
import dev.langchain4j.agentic.AgenticServices;
import dev.langchain4j.agentic.UntypedAgent;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.service.UserMessage;
import dev.langchain4j.service.V;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.langchain4j.GuardedChatModel;
import java.util.Map;

/** The manual's recipe for {@code langchain4j-agentic}, alone and in a workflow. */
public final class InAgentic {
  public interface Mailer {
    @Agent(outputKey = "answer")
    @UserMessage("{{task}}")
    String work(@V("task") String task);
  }

  public static void main(String[] args) throws Exception {
    PreToolUseHook guard = Stage.guard();
    try (Stage stage = new Stage()) {
      ChatModel model = Clients.blocking(stage);

      Mailer mailer = AgenticServices.agentBuilder(Mailer.class)
          .chatModel(GuardedChatModel.of(model, guard).withTools(MailTools.class))
          .tools(new MailTools())
          .build();

      stage.play(mailer::work);
      UntypedAgent workflow =
          AgenticServices.sequenceBuilder().subAgents(mailer).outputKey("answer").build();
      stage.play(message -> (String) workflow.invoke(Map.of("task", message)));
    }
  }
}
