package dev.toolguardrails.benchmarks;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolProvider;
import dev.langchain4j.service.tool.ToolProviderRequest;
import dev.langchain4j.service.tool.ToolProviderResult;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * A whole LangChain4j conversation with one tool call, stock and guarded. The model is scripted.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@State(Scope.Thread)
public class AgentLoop {
  static final int TOOLS = 20;
  private static final String RESULT = "found";

  interface Assistant {
    String chat(String message);
  }

  private final Guardrails guard = Guardrails.builder().build();
  private final Assistant stock = assistant(AiServices.builder(Assistant.class));
  private final Assistant guarded = assistant(GuardedAiServices.builder(Assistant.class, guard));

  @Benchmark
  public String stock() {
    return converse(stock);
  }

  @Benchmark
  public String guarded() {
    return converse(guarded);
  }

  /** The schema cache's hit rate over the first conversations of a new guard. */
  static double hitRate(int conversations) {
    AgentLoop loop = new AgentLoop();
    for (int i = 0; i < conversations; i++) {
      loop.guarded();
    }
    if (loop.guard.stats().checkCount() != conversations) {
      throw new IllegalStateException("not every call was checked");
    }
    return loop.guard.stats().schemaCacheHitRate();
  }

  private static String converse(Assistant assistant) {
    String answer = assistant.chat("Find the open orders.");
    if (!answer.equals(RESULT)) {
      throw new IllegalStateException("the tool did not run: " + answer);
    }
    return answer;
  }

  private static Assistant assistant(AiServices<Assistant> builder) {
    return builder.chatModel(new ScriptedModel()).toolProvider(new FreshTools()).build();
  }

  /** Calls each tool in turn, and answers with the tool's result. */
  private static final class ScriptedModel implements ChatModel {
    private final Cycle<String> names =
        new Cycle<>(IntStream.range(0, TOOLS).mapToObj(i -> "search_" + i).toList());

    @Override
    public ChatResponse doChat(ChatRequest request) {
      AiMessage reply =
          request.messages().get(request.messages().size() - 1)
                  instanceof ToolExecutionResultMessage result
              ? AiMessage.from(result.text())
              : AiMessage.from(
                  ToolExecutionRequest.builder()
                      .id("call")
                      .name(names.next())
                      .arguments("{\"query\": \"orders\", \"state\": \"open\", \"limit\": 20}")
                      .build());
      return ChatResponse.builder().aiMessage(reply).build();
    }
  }

  /** Makes new specifications before every request to the model, as a dynamic provider may. */
  private static final class FreshTools implements ToolProvider {
    @Override
    public boolean isDynamic() {
      return true;
    }

    @Override
    public ToolProviderResult provideTools(ToolProviderRequest request) {
      ToolProviderResult.Builder tools = ToolProviderResult.builder();
      for (int i = 0; i < TOOLS; i++) {
        JsonObjectSchema parameters =
            JsonObjectSchema.builder()
                .addStringProperty("query", "Words to look for in collection " + i + ".")
                .addEnumProperty("state", List.of("open", "closed", "all"))
                .addIntegerProperty("limit", "The most results.")
                .required("query")
                .build();
        tools.add(
            ToolSpecification.builder()
                .name("search_" + i)
                .description("Searches a collection.")
                .parameters(parameters)
                .build(),
            (call, memoryId) -> RESULT);
      }
      return tools.build();
    }
  }
}
