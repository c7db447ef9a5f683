package dev.toolguardrails.springai;

import com.google.genai.Client;
import com.google.genai.types.HttpOptions;
import org.springframework.ai.anthropic.AnthropicChatModel;
import org.springframework.ai.anthropic.api.AnthropicApi;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.google.genai.GoogleGenAiChatModel;
import org.springframework.ai.google.genai.GoogleGenAiChatOptions;
import org.springframework.ai.ollama.OllamaChatModel;
import org.springframework.ai.ollama.api.OllamaApi;
import org.springframework.ai.openai.OpenAiChatModel;
import org.springframework.ai.openai.api.OpenAiApi;

/** Spring AI 1.1's clients, for the tests of guardrails-spring-ai. */
final class Models {
  private Models() {}

  static ChatModel of(Provider provider, String address) {
    return switch (provider) {
      case OPENAI ->
          OpenAiChatModel.builder()
              .openAiApi(OpenAiApi.builder().baseUrl(address).apiKey("key").build())
              .build();
      case ANTHROPIC ->
          AnthropicChatModel.builder()
              .anthropicApi(AnthropicApi.builder().baseUrl(address).apiKey("key").build())
              .build();
      case OLLAMA ->
          OllamaChatModel.builder().ollamaApi(OllamaApi.builder().baseUrl(address).build()).build();
      case GEMINI -> {
        HttpOptions local = HttpOptions.builder().baseUrl(address).build();
        yield GoogleGenAiChatModel.builder()
            .genAiClient(Client.builder().apiKey("key").vertexAI(false).httpOptions(local).build())
            .defaultOptions(GoogleGenAiChatOptions.builder().model("m").build())
            .build();
      }
    };
  }
}
