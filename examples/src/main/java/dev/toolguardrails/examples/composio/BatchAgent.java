package dev.toolguardrails.examples.composio;

import com.fasterxml.jackson.databind.JsonNode;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.model.chat.request.json.JsonArraySchema;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import dev.toolguardrails.schema.ToolPack;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * An agent whose first batch holds one good email and one with no body. The guard blocks the whole
 * batch, so when the model sends it again, nobody gets the same mail twice.
 *
 * <p>The model is scripted, and a list in memory stands in for Composio.
 */
public final class BatchAgent {
  /** The batch tool as a model sees it: nothing here says what an email needs. */
  private static final ToolSpecification BATCH_TOOL =
      ToolSpecification.builder()
          .name("COMPOSIO_MULTI_EXECUTE_TOOL")
          .description("Runs up to 50 tools in parallel.")
          .parameters(
              JsonObjectSchema.builder()
                  .addProperty(
                      "tools",
                      JsonArraySchema.builder()
                          .items(
                              JsonObjectSchema.builder()
                                  .addStringProperty("tool_slug")
                                  .addProperty("arguments", JsonObjectSchema.builder().build())
                                  .required("tool_slug", "arguments")
                                  .build())
                          .build())
                  .required("tools")
                  .build())
          .build();

  interface Assistant {
    String chat(String message);
  }

  private BatchAgent() {}

  /** Prints the conversation and the mail that was sent. */
  public static void main(String[] args) {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    out.println("Sent: " + run(out::println));
  }

  /** Runs the conversation, and returns the mail that was sent. */
  static List<String> run(Consumer<String> transcript) {
    List<String> sent = new ArrayList<>();
    ToolExecutor composio = (request, memoryId) -> send(request, sent);

    Guardrails guard = Guardrails.builder().pack(ToolPack.named("composio")).build();
    Assistant assistant =
        GuardedAiServices.builder(Assistant.class, guard)
            .chatModel(new ScriptedMailer(transcript))
            .tools(Map.of(BATCH_TOOL, composio))
            .build();

    transcript.accept(
        "Answer: " + assistant.chat("Tell sales and support that the release is out."));
    return sent;
  }

  private static String send(ToolExecutionRequest batch, List<String> sent) {
    JsonNode calls = ToolCall.of(batch.name(), batch.arguments()).arguments().path("tools");
    for (JsonNode call : calls) {
      JsonNode email = call.path("arguments");
      sent.add(email.path("to").asText() + ": " + email.path("body").asText());
    }
    return calls.size() + " emails were sent.";
  }
}
