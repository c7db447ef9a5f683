package dev.toolguardrails.examples.demo;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.ChatRequestOptions;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.openai.OpenAiChatModel;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The model that the command line asks for, with a line that says what it is. */
record ModelChoice(String description, Supplier<ChatModel> models) {
  static final String USAGE =
      """
      Usage: bin/demo [--base-url URL --model NAME]

      Runs one conversation twice, stock and guarded, with tools that write files in a
      temporary folder. Without options the model is scripted.

        --base-url URL  an OpenAI-compatible server, such as http://localhost:11434/v1
        --model NAME    the model to ask it for
        DEMO_API_KEY    the environment variable for its key, if it needs one
      """;

  private static final String BASE_URL = "--base-url";
  private static final String MODEL = "--model";

  /** The model's server could not be reached, or gave no usable answer. */
  static final class ServerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ServerException(URI server, RuntimeException cause) {
      super(
          "no usable answer from " + server + ": " + Transcript.printable(describe(cause)), cause);
    }

    private static String describe(Throwable error) {
      return requireNonNullElse(error.getMessage(), error.toString());
    }
  }

  /** Throws {@link IllegalArgumentException}, saying why, for bad usage. */
  static ModelChoice parse(List<String> args) {
    Map<String, String> options = options(args);
    if (options.isEmpty()) {
      return new ModelChoice(
          "The model is scripted: it makes three set mistakes, and sends a set correction after\n"
              + "each error result. The LangChain4j loop, the tools and the files are real.",
          ScriptedModel::new);
    }
    String url = options.get(BASE_URL);
    String name = options.get(MODEL);
    if (url == null || name == null) {
      throw new IllegalArgumentException("--base-url and --model go together");
    }
    URI server = httpUrl(url);
    return new ModelChoice(
        "The model is " + name + " at " + server + ". It may make no mistake at all.",
        () -> remote(server, name));
  }

  private static Map<String, String> options(List<String> args) {
    Map<String, String> options = new HashMap<>();
    for (Iterator<String> rest = args.iterator(); rest.hasNext(); ) {
      String[] option = rest.next().split("=", 2);
      if (!Set.of(BASE_URL, MODEL).contains(option[0])) {
        throw new IllegalArgumentException("unknown option " + option[0]);
      }
      String value = option.length == 2 ? option[1] : rest.hasNext() ? rest.next() : "";
      if (value.isBlank() || value.startsWith("--")) {
        throw new IllegalArgumentException(option[0] + " needs a value");
      }
      options.put(option[0], value);
    }
    return options;
  }

  private static URI httpUrl(String text) {
    String problem = "--base-url must be an http or https URL, but is " + text;
    try {
      URI url = new URI(text);
      if (url.getHost() == null || !text.matches("(?i)https?://.*")) {
        throw new IllegalArgumentException(problem);
      }
      return url;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }

  private static ChatModel remote(URI server, String name) {
    ChatModel client =
        OpenAiChatModel.builder()
            .baseUrl(server.toString())
            .modelName(name)
            .apiKey(System.getenv("DEMO_API_KEY"))
            .timeout(Duration.ofMinutes(5))
            .maxRetries(0)
            .build();
    return new ChatModel() {
      @Override
      public ChatResponse chat(ChatRequest request, ChatRequestOptions options) {
        try {
          return client.chat(request, options);
        } catch (RuntimeException e) {
          throw new ServerException(server, e);
        }
      }
    };
  }
}
