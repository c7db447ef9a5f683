package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Tools that record each time their body runs. */
final class Shop {
  static final String GOOD = "{\"item\":\"tea\",\"qty\":2}";
  static final String BAD = "{\"qty\":2}";

  final List<String> ran = new CopyOnWriteArrayList<>();

  enum Priority {
    LOW,
    HIGH
  }

  record Line(String sku, int qty) {}

  @Tool
  String order(String item, int qty) {
    return record("order " + item + " " + qty);
  }

  @Tool
  String restock(Integer qty) {
    return record("restock " + qty);
  }

  @Tool
  String prioritize(Priority priority) {
    return record("prioritize " + priority);
  }

  @Tool
  String tag(List<String> tags) {
    return record("tag " + tags);
  }

  @Tool
  String add(Line line) {
    return record("add " + line.sku() + " " + line.qty());
  }

  @Tool
  String search(String query) {
    return record("search " + query);
  }

  @Tool
  String checkout() {
    return record("checkout");
  }

  /** The order tool without reflection. */
  static ToolSpecification orderSpecification(String name) {
    return ToolSpecification.builder()
        .name(name)
        .parameters(
            JsonObjectSchema.builder()
                .addStringProperty("item")
                .addIntegerProperty("qty")
                .required("item", "qty")
                .build())
        .build();
  }

  /** An executor for any mode that records the name and arguments it is given. */
  ToolExecutor executor() {
    return new ToolExecutor() {
      @Override
      public String execute(ToolExecutionRequest request, Object memoryId) {
        return record(request.name() + " " + request.arguments());
      }

      @Override
      public CompletableFuture<ToolExecutionResult> executeAsync(
          ToolExecutionRequest request, InvocationContext context) {
        return CompletableFuture.completedFuture(executeWithContext(request, context));
      }
    };
  }

  private String record(String event) {
    ran.add(event);
    return "ok";
  }
}
