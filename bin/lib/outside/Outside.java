import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import java.util.ArrayList;
import java.util.List;

/** Runs the README's first snippet with a scripted model that sends a bad call, then a good one. */
public class Outside {
  private static final List<String> SENT = new ArrayList<>();

  interface Assistant {
    String chat(String message);
  }

  public static class MailTools {
    @Tool(name = "send_email", value = "Sends an email.")
    public String sendEmail(String to, String subject, String body) {
      SENT.add(body);
      return "sent";
    }
  }

  static class ScriptedModel implements ChatModel {
    @Override
    public ChatResponse doChat(ChatRequest request) {
      List<String> results =
          request.messages().stream()
              .filter(ToolExecutionResultMessage.class::isInstance)
              .map(message -> ((ToolExecutionResultMessage) message).text())
              .toList();
      AiMessage reply =
          switch (results.size()) {
            case 0 -> sendEmail("text");
            case 1 -> sendEmail("body");
            default -> AiMessage.from(results.get(0));
          };
      return ChatResponse.builder().aiMessage(reply).build();
    }

    private static AiMessage sendEmail(String field) {
      String arguments =
          "{\"to\": \"team@example.com\", \"subject\": \"Lunch\", \"%s\": \"At noon, as usual.\"}";
      return AiMessage.from(
          ToolExecutionRequest.builder()
              .id(field)
              .name("send_email")
              .arguments(arguments.formatted(field))
              .build());
    }
  }

  public static void main(String[] args) {
    ChatModel model = new ScriptedModel();

    // README SNIPPET

    String told = assistant.chat("Invite the team to lunch.");
    if (!told.contains("Invalid send_email call") || !SENT.equals(List.of("At noon, as usual."))) {
      throw new AssertionError("the model was told: " + told + "; the tool sent: " + SENT);
    }
  }
}
