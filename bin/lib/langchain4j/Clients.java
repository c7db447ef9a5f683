package check;

import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.langchain4j.model.openai.OpenAiStreamingChatModel;

/** LangChain4j's OpenAI clients, pointed at the stage. */
final class Clients {
  private Clients() {}

  static ChatModel blocking(Stage stage) {
    return OpenAiChatModel.builder().baseUrl(stage.url()).modelName("scripted").build();
  }

  static StreamingChatModel streaming(Stage stage) {
    return OpenAiStreamingChatModel.builder().baseUrl(stage.url()).modelName("scripted").build();
  }
}
