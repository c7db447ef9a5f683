package dev.toolguardrails.springai;

import com.google.genai.Client;
import com.google.genai.types.HttpOptions;
import org.springframework.ai.anthropic.AnthropicChatModel;
import org.springframework.ai.anthropic.AnthropicChatOptions;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.google.genai.GoogleGenAiChatModel;
import org.springframework.ai.google.genai.GoogleGenAiChatOptions;
import org.springframework.ai.ollama.OllamaChatModel;
import org.springframework.ai.ollama.api.OllamaApi;
import org.springframework.ai.ollama.api.OllamaChatOptions;
import org.springframework.ai.openai.OpenAiChatModel;
import org.springframework.ai.openai.OpenAiChatOptions;

/** Spring AI 2's clients. For 1.1, bin/check-versions puts another class in this one's place. */
final class Models {
  private Models() {}

  static ChatModel of(Provider provider, String address) {
    return switch (provider) {
      case OPENAI ->
          OpenAiChatModel.builder()
              .options(
                  OpenAiChatOptions.builder().baseUrl(address).apiKey("key").model("m").build())
              .build();
      case ANTHROPIC ->
          AnthropicChatModel.builder()
              .options(
                  AnthropicChatOptions.builder().baseUrl(address).apiKey("key").model("m").build())
              .build();
      case OLLAMA ->
          OllamaChatModel.builder()
              .ollamaApi(OllamaApi.builder().baseUrl(address).build())
              .options(OllamaChatOptions.builder().model("m").build())
              .build();
      case GEMINI ->
          GoogleGenAiChatModel.builder()
              .genAiClient(
                  Client.builder()
                      .apiKey("key")
                      .vertexAI(false)
                      .httpOptions(HttpOptions.builder().baseUrl(address).build())
                      .build())
              .options(GoogleGenAiChatOptions.builder().model("m").build())
              .build();
    };
  }
}
