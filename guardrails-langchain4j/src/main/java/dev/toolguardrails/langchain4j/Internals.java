package dev.toolguardrails.langchain4j;

import static java.util.stream.Collectors.joining;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.service.AiServiceContext;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.tool.ToolExecution;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.langchain4j.service.tool.ToolService;
import dev.langchain4j.service.tool.ToolServiceContext;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolSet;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every use of LangChain4j's internal API. All of its tool loops take their executors from what two
 * methods of {@link ToolService} return, one for the first round and one for each later round, so
 * overriding those two guards every tool. An override that no longer matches would silently guard
 * nothing, which is why the constructor checks them.
 */
final class Internals {
  private final AiServiceContext context;
  private GuardedTools tools;
  private boolean systemMessageOnBlock;

  Internals(Class<?> type, GuardedTools tools) {
    this.tools = tools;
    try {
      context = AiServiceContext.create(type);
      requireOverrides(GuardedToolService.class, context.toolService.getClass());
      context.toolService = new GuardedToolService();
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalStateException(
          "GuardedAiServices cannot guard this version of LangChain4j: its internal API differs from"
              + " that of 1.22 to 1.24 ("
              + e
              + "). Use one of those, or GuardedTools.",
          e);
    }
  }

  /** Fails unless the subclass extends the stock class and all its public methods override. */
  static void requireOverrides(Class<?> subclass, Class<?> stock)
      throws ReflectiveOperationException {
    if (subclass.getSuperclass() != stock) {
      throw new ReflectiveOperationException("a framework has put in its own " + stock.getName());
    }
    for (Method method : subclass.getDeclaredMethods()) {
      if (Modifier.isPublic(method.getModifiers())
          && stock.getMethod(method.getName(), method.getParameterTypes()).getReturnType()
              != method.getReturnType()) {
        throw new NoSuchMethodException(method.getName() + " returns another type");
      }
    }
  }

  AiServiceContext context() {
    return context;
  }

  void addCallContext(BiConsumer<InvocationContext, ToolCall.Builder> callContext) {
    tools = tools.withCallContext(callContext);
  }

  void sendSystemMessageOnBlock() {
    systemMessageOnBlock = true;
  }

  <T> AiServices<T> stockBuilder() {
    return AiServices.builder(context);
  }

  private final class GuardedToolService extends ToolService {
    private final AtomicLong rounds = new AtomicLong();
    private final Map<String, BiFunction<ToolExecution, InvocationContext, Object>> compensations;
    private @Nullable Function<ToolExecutionRequest, ToolExecutionResultMessage> usersStrategy;

    @SuppressWarnings("unchecked") // The field is private, so only the tests can check its type.
    GuardedToolService() throws ReflectiveOperationException {
      Field field = ToolService.class.getDeclaredField("compensatingExecutors");
      field.setAccessible(true);
      compensations =
          (Map<String, BiFunction<ToolExecution, InvocationContext, Object>>) field.get(this);
    }

    /** A compensation must undo the call that ran, not the one that was proposed. */
    @Override
    public void tools(Collection<Object> objectsWithTools) {
      super.tools(objectsWithTools);
      compensations.replaceAll(
          (tool, undo) ->
              (execution, invocation) ->
                  undo.apply(RepairedArguments.restore(execution), invocation));
    }

    @Override
    public void hallucinatedToolNameStrategy(
        Function<ToolExecutionRequest, ToolExecutionResultMessage> strategy) {
      usersStrategy = strategy;
    }

    @Override
    public ToolServiceContext createContext(
        InvocationContext invocation, UserMessage userMessage, List<ChatMessage> messages) {
      return newRound(super.createContext(invocation, userMessage, messages));
    }

    /** By now the results are in chat memory, so throwing leaves every call with its answer. */
    @Override
    public NextChatRequest prepareNextChatRequest(
        AiServiceContext service,
        Object memoryId,
        List<ChatMessage> messages,
        InvocationContext invocation,
        ToolServiceContext finished,
        Map<ToolExecutionRequest, ToolExecutionResult> results,
        ChatRequestParameters parameters) {
      List<Refusal> refusals =
          results.values().stream()
              .filter(Refusal.class::isInstance)
              .map(Refusal.class::cast)
              .toList();
      refusals.forEach(Refusal::endIfDue);
      NextChatRequest next =
          super.prepareNextChatRequest(
              service,
              memoryId,
              messages,
              invocation,
              ((Round) finished).stock,
              results,
              parameters);
      return new NextChatRequest(
          systemMessageOnBlock
              ? withSystemMessage(next.chatRequest(), refusals)
              : next.chatRequest(),
          next.messages(),
          newRound(next.toolServiceContext()),
          next.parameters());
    }

    private Round newRound(ToolServiceContext stock) {
      Checkpoint checkpoint = tools.checkpoint(new OfferedTools(stock), rounds.incrementAndGet());
      return new Round(stock, new RoundExecutors(stock.toolExecutors(), checkpoint, usersStrategy));
    }
  }

  private static ChatRequest withSystemMessage(ChatRequest request, List<Refusal> refusals) {
    if (refusals.isEmpty()) {
      return request;
    }
    List<ChatMessage> messages = new ArrayList<>(request.messages());
    messages.add(
        SystemMessage.from(
            refusals.stream().map(Refusal::trustedMessage).distinct().collect(joining("\n"))));
    return request.toBuilder().messages(messages).build();
  }

  /**
   * The tools of one model turn. It holds no stock executor or provider where LangChain4j could
   * find one, so a loop that went around the overrides would have nothing to run.
   */
  private static final class Round extends ToolServiceContext {
    private final ToolServiceContext stock;
    private final Map<String, ToolExecutor> executors;

    Round(ToolServiceContext stock, Map<String, ToolExecutor> executors) {
      super(stock.toBuilder().toolExecutors(Map.of()).dynamicToolProviders(List.of()));
      this.stock = stock;
      this.executors = executors;
    }

    @Override
    public Map<String, ToolExecutor> toolExecutors() {
      return executors;
    }
  }

  /** Converts a round's tools when its first call arrives; the last round has none. */
  private static final class OfferedTools implements Supplier<ToolSet> {
    private final ToolServiceContext stock;
    private volatile @Nullable ToolSet converted;

    OfferedTools(ToolServiceContext stock) {
      this.stock = stock;
    }

    @Override
    public ToolSet get() {
      ToolSet set = converted;
      if (set == null) {
        set = ToolDefinitions.toolSet(callable(), tool -> stock.toolExecutors().get(tool.name()));
        converted = set;
      }
      return set;
    }

    /** With tool search, hidden tools are only available and the search tool is only effective. */
    private List<ToolSpecification> callable() {
      if (stock.effectiveTools().equals(stock.availableTools())) {
        return stock.availableTools();
      }
      return Stream.concat(stock.availableTools().stream(), stock.effectiveTools().stream())
          .toList();
    }
  }
}
