import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.execute.FunctionTools;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.ArrayList;
import java.util.List;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.client.advisor.StructuredOutputValidationAdvisor;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.ChatOptions;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.support.ToolCallbacks;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.annotation.Tool;

/** A Spring AI tool loop through the executor, with a scripted model whose first call is bad. */
public class BesideSpringAi {
  public record Receipt(String item) {}

  public static class Shop {
    final List<Receipt> orders = new ArrayList<>();

    @Tool(description = "Orders an item")
    public void order(Receipt receipt) {
      orders.add(receipt);
    }
  }

  /** Sends every call of a Spring AI tool through the executor. */
  static ToolCallback guarded(ToolCallback tool, Guardrails guard) {
    var own = tool.getToolDefinition();
    FunctionTools source =
        FunctionTools.builder()
            .add(
                ToolDefinition.of(own.name(), own.inputSchema()),
                run -> new Receipt(tool.call(run.call().argumentsJson())))
            .build();
    GuardedExecutor executor = GuardedExecutor.builder(guard).source(source).build();
    return new ToolCallback() {
      @Override
      public org.springframework.ai.tool.definition.ToolDefinition getToolDefinition() {
        return own;
      }

      @Override
      public String call(String arguments) {
        return executor.execute(ToolCall.of(own.name(), arguments)).text();
      }
    };
  }

  static class ScriptedModel implements ChatModel {
    final List<String> heard = new ArrayList<>();

    @Override
    public ChatOptions getOptions() {
      return ToolCallingChatOptions.builder().build();
    }

    @Override
    public ChatResponse call(Prompt prompt) {
      if (prompt.getInstructions().get(prompt.getInstructions().size() - 1)
          instanceof ToolResponseMessage results) {
        heard.add(results.getResponses().get(0).responseData());
      }
      AssistantMessage.Builder<?> answer = AssistantMessage.builder();
      if (heard.size() < 2) {
        String arguments = heard.isEmpty() ? "{\"arg0\":{}}" : "{\"arg0\":{\"item\":\"tea\"}}";
        answer.toolCalls(
            List.of(new AssistantMessage.ToolCall("1", "function", "order", arguments)));
      } else {
        answer.content("{\"item\":\"tea\"}");
      }
      return new ChatResponse(List.of(new Generation(answer.build())));
    }
  }

  public static void main(String[] args) {
    Guardrails guard =
        GuardrailsConfig.parse(
                "{version: 1, tools: {order: {contract: {idempotency: safeToRepeat}}}}")
            .build();
    Shop shop = new Shop();
    ScriptedModel model = new ScriptedModel();

    // The advisor uses Spring's own schema validator, which a second copy would break.
    Receipt receipt =
        ChatClient.create(model)
            .prompt("Order tea.")
            .advisors(StructuredOutputValidationAdvisor.builder().outputType(Receipt.class).build())
            .tools(guarded(ToolCallbacks.from(shop)[0], guard))
            .call()
            .entity(Receipt.class);

    if (!model.heard.get(0).contains("Invalid order call. Missing required fields: arg0.item.")
        || !model.heard.get(1).startsWith("{\"item\":")
        || !shop.orders.equals(List.of(receipt))) {
      throw new AssertionError("the model heard " + model.heard + ", and the shop " + shop.orders);
    }
  }
}
