package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.agent.tool.ToolSpecifications;
import dev.langchain4j.data.image.Image;
import dev.langchain4j.data.message.Content;
import dev.langchain4j.data.message.ImageContent;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.exception.ToolArgumentsException;
import dev.langchain4j.exception.ToolExecutionException;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.service.tool.DefaultToolExecutor;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.execute.ToolInvocation;
import dev.toolguardrails.execute.ToolOutput;
import dev.toolguardrails.execute.ToolSource;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * LangChain4j tools as a source for the {@link dev.toolguardrails.execute.GuardedExecutor}, which
 * adds time-outs, idempotency and fixtures. Immutable, and as thread-safe as its tools.
 *
 * <p>As in LangChain4j, the model reads the message of an exception that a tool throws. If it comes
 * from I/O or a time-out, the message is withheld and the outcome counts as unknown.
 */
public final class LangChain4jTools implements ToolSource {
  private static final int DEEPEST_CAUSE = 20;

  private final ToolSet tools;
  private final Map<String, ToolExecutor> executors;
  private final Function<ToolCall, InvocationContext> context;

  private LangChain4jTools(
      ToolSet tools,
      Map<String, ToolExecutor> executors,
      Function<ToolCall, InvocationContext> context) {
    this.tools = tools;
    this.executors = executors;
    this.context = context;
  }

  /**
   * The {@code @Tool} methods of these objects.
   *
   * @throws IllegalArgumentException if an object has none, or two tools have one name
   */
  public static LangChain4jTools ofObjects(Object... objects) {
    Map<ToolSpecification, ToolExecutor> tools = new LinkedHashMap<>();
    for (Object object : objects) {
      List<ToolSpecification> specifications = ToolSpecifications.toolSpecificationsFrom(object);
      Require.that(!specifications.isEmpty(), object.getClass().getName() + " has no @Tool method");
      specifications.forEach(
          specification ->
              requireNew(tools.put(specification, executor(object, specification)), specification));
    }
    return of(tools);
  }

  /**
   * These specifications and their executors, such as a {@code ToolProviderResult}'s.
   *
   * @throws IllegalArgumentException if two tools have one name
   */
  public static LangChain4jTools of(Map<ToolSpecification, ToolExecutor> tools) {
    Map<String, ToolExecutor> executors = new HashMap<>();
    tools.forEach(
        (specification, executor) ->
            requireNew(executors.put(specification.name(), executor), specification));
    return new LangChain4jTools(
        ToolDefinitions.toolSet(tools),
        Map.copyOf(executors),
        call -> Checkpoint.outsideInvocation(call.runId().orElse("default")));
  }

  /**
   * A copy whose tools get their context from a thread-safe function. By default the memory id is
   * the call's run id, or {@code "default"}, and there are no invocation parameters.
   */
  public LangChain4jTools withContext(Function<ToolCall, InvocationContext> function) {
    return new LangChain4jTools(tools, executors, requireNonNull(function, "function"));
  }

  @Override
  public ToolSet tools() {
    return tools;
  }

  @Override
  public ToolOutput run(ToolInvocation invocation) {
    ToolCall call = invocation.call();
    ToolExecutionRequest request =
        ToolExecutionRequest.builder()
            .id(call.id().orElse(null))
            .name(call.name())
            .arguments(JavaTools.argumentsToRun(call.toBuilder().tools(tools).build()))
            .build();
    ToolExecutor executor = requireNonNull(executors.get(call.name()), "not a tool of this source");
    try {
      return output(executor.executeWithContext(request, context.apply(call)));
    } catch (ToolArgumentsException | ToolExecutionException e) {
      throw translate(e);
    }
  }

  @Override
  public String toString() {
    return "LangChain4jTools[" + Text.count(executors.size(), "tool") + "]";
  }

  private static void requireNew(@Nullable ToolExecutor earlier, ToolSpecification specification) {
    Require.that(earlier == null, "two tools are named " + Text.name(specification.name()));
  }

  private static ToolExecutor executor(Object object, ToolSpecification specification) {
    // This constructor finds the method, inherited or not, but its executor swallows exceptions.
    Method method =
        new DefaultToolExecutor(
                object, ToolExecutionRequest.builder().name(specification.name()).build())
            .originalMethod();
    return DefaultToolExecutor.builder()
        .object(object)
        .originalMethod(method)
        .methodToInvoke(method)
        .wrapToolArgumentsExceptions(true)
        .propagateToolExecutionExceptions(true)
        .build();
  }

  private static RuntimeException translate(RuntimeException failure) {
    Throwable cause = requireNonNullElse(failure.getCause(), failure);
    if (cause instanceof ToolException own) {
      return own;
    }
    boolean brokeOff =
        Stream.iterate(cause, Objects::nonNull, Throwable::getCause)
            .limit(DEEPEST_CAUSE)
            .anyMatch(
                link ->
                    link instanceof IOException
                        || link instanceof TimeoutException
                        || link instanceof InterruptedException);
    return (brokeOff
            ? ToolException.outcomeUnknown("it broke off")
            : ToolException.failed(requireNonNullElse(cause.getMessage(), "")))
        .causedBy(cause);
  }

  private static ToolOutput output(ToolExecutionResult result) {
    List<Content> contents = result.resultContents();
    String text =
        contents.stream()
            .filter(TextContent.class::isInstance)
            .map(content -> ((TextContent) content).text())
            .collect(joining("\n"));
    if (result.isError()) {
      throw ToolException.failed(text);
    }
    ToolOutput output = ToolOutput.ofText(text);
    for (Content content : contents) {
      output = content instanceof TextContent ? output : output.withAttachment(attachment(content));
    }
    return output;
  }

  /** Images are all that a LangChain4j provider takes in a tool result; the rest is only named. */
  private static JsonNode attachment(Content content) {
    if (!(content instanceof ImageContent picture)) {
      return Json.object().put("type", content.type().name().toLowerCase(Locale.ROOT));
    }
    Image image = picture.image();
    return image.url() == null
        ? Json.object()
            .put("type", "image")
            .put("mimeType", image.mimeType())
            .put("data", image.base64Data())
        : Json.object()
            .put("type", "resource_link")
            .put("name", "image")
            .put("uri", image.url().toString());
  }
}
