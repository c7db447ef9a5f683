package dev.toolguardrails.examples.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class JavaToolsPageTest {
  /** Sends the user's message as the arguments, and answers with the tool's result. */
  private final ChatModel model =
      new ChatModel() {
        @Override
        public ChatResponse doChat(ChatRequest request) {
          ChatMessage last = request.messages().get(request.messages().size() - 1);
          AiMessage answer =
              last instanceof ToolExecutionResultMessage result
                  ? AiMessage.from(result.text())
                  : AiMessage.from(
                      ToolExecutionRequest.builder()
                          .name("book")
                          .arguments(((UserMessage) last).singleText())
                          .build());
          return ChatResponse.builder().aiMessage(answer).build();
        }
      };

  interface Assistant {
    String chat(String message);
  }

  record Guest(@NotBlank String name, @Email @Nullable String email) {}

  class Bookings {
    @Tool
    String book(@Valid Guest guest, @Min(1) int nights, List<@Size(max = 80) String> wishes) {
      return "Booked";
    }
  }

  @Test
  void enforcesConstraints() throws IOException {
    Guardrails guard = Guardrails.builder().build();
    Validator validator = Validation.buildDefaultValidatorFactory().getValidator();
    Assistant assistant =
        GuardedAiServices.builder(Assistant.class, guard)
            .validator(validator)
            .chatModel(model)
            .tools(new Bookings())
            .build();
    String call = "{\"guest\":{\"name\":\"Guest\",\"email\":%s},\"nights\":2,\"wishes\":[]}";

    assertThat(assistant.chat(call.formatted("null"))).isEqualTo("Booked");
    assertThat(assistant.chat(call.formatted("\"none\"")))
        .contains(Manual.blocks(Path.of("../docs/java-tools.md"), "text").get(0).strip());
  }
}
