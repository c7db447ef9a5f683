package check;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.service.AiServices;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.springframework.stereotype.Component;

@Component
class WithLangChain4j implements Application.Conversation {
  interface Assistant {
    String chat(String message);
  }

  @Component
  static class Shop {
    final List<String> orders = new ArrayList<>();

    @Tool
    void order(String item, int qty) {
      orders.add(qty + " " + item);
    }
  }

  @Component
  static class ScriptedModel implements ChatModel {
    private final Iterator<String> script =
        List.of("{\"qty\":1}", "{\"item\":\"tea\",\"qty\":2}").iterator();

    @Override
    public ChatResponse doChat(ChatRequest request) {
      var call = ToolExecutionRequest.builder().id("1").name("order");
      return ChatResponse.builder()
          .aiMessage(
              script.hasNext()
                  ? AiMessage.from(call.arguments(script.next()).build())
                  : AiMessage.from("done"))
          .build();
    }
  }

  private final ScriptedModel model;
  private final Shop shop;

  WithLangChain4j(ScriptedModel model, Shop shop) {
    this.model = model;
    this.shop = shop;
  }

  @Override
  public List<String> run() {
    AiServices.builder(Assistant.class).chatModel(model).tools(shop).build().chat("Go.");
    return shop.orders;
  }
}
