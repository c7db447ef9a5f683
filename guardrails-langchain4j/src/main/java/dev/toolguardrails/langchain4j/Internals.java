package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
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
import dev.langchain4j.service.tool.ToolArgumentsErrorHandler;
import dev.langchain4j.service.tool.ToolExecution;
import dev.langchain4j.service.tool.ToolExecutionResult;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.langchain4j.service.tool.ToolService;
import dev.langchain4j.service.tool.ToolServiceContext;
import dev.toolguardrails.schema.ToolSet;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every use of LangChain4j's internal service API. All of its tool loops take their executors from
 * what two methods of {@link ToolService} return, one for the first round and one for each later
 * round, so overriding those two guards every tool. An override that no longer matches would
 * silently guard nothing, which is why the constructor checks them.
 */
final class Internals {
  private final AiServiceContext context;
  private @Nullable Throwable misfit;
  private volatile @Nullable Settings settings;

  /** What a built service guards with. */
  private record Settings(GuardedTools tools, JavaTools javaTools, boolean systemMessageOnBlock) {}

  /** Takes over the tool loop of a stock builder, unless it is not the one that is known here. */
  Internals(AiServices<?> stock) {
    context = contextOf(stock);
    try {
      requireOverrides(GuardedToolService.class, context.toolService.getClass());
      if (!stock.getClass().getName().startsWith("dev.langchain4j.")) {
        throw new ReflectiveOperationException(
            "a framework has put in its own " + stock.getClass().getName());
      }
      new GuardedToolService().install();
    } catch (ReflectiveOperationException | LinkageError | InaccessibleObjectException e) {
      misfit = e;
    }
  }

  private static AiServiceContext contextOf(AiServices<?> stock) {
    try {
      Field field = AiServices.class.getDeclaredField("context");
      field.setAccessible(true);
      return (AiServiceContext) field.get(stock);
    } catch (ReflectiveOperationException | InaccessibleObjectException e) {
      throw new IllegalStateException(
          "GuardedAiServices cannot extend this LangChain4j's builder; use GuardedChatModel", e);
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

  /** Why the tool loop could not be taken over; empty if it was. */
  Optional<Throwable> misfit() {
    return Optional.ofNullable(misfit);
  }

  /** The executors registered so far; none where the tool service does not tell. */
  Collection<ToolExecutor> executors() {
    try {
      return context.toolService.toolExecutors().values();
    } catch (LinkageError changed) {
      return List.of();
    }
  }

  void guardWith(ServiceGuard guard) {
    settings = new Settings(guard.tools(), guard.javaTools(), guard.sendsSystemMessageOnBlock());
  }

  private final class GuardedToolService extends ToolService {
    private final AtomicLong rounds = new AtomicLong();
    private final Map<String, BiFunction<ToolExecution, InvocationContext, Object>> compensations;
    private @Nullable Function<ToolExecutionRequest, ToolExecutionResultMessage> usersStrategy;
    private boolean handlesArgumentErrors;

    @SuppressWarnings("unchecked") // The field is private, so only the tests can check its type.
    GuardedToolService() throws ReflectiveOperationException {
      Field field = ToolService.class.getDeclaredField("compensatingExecutors");
      field.setAccessible(true);
      compensations =
          (Map<String, BiFunction<ToolExecution, InvocationContext, Object>>) field.get(this);
    }

    void install() {
      context.toolService = this;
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
    public void argumentsErrorHandler(@Nullable ToolArgumentsErrorHandler handler) {
      super.argumentsErrorHandler(handler);
      handlesArgumentErrors = handler != null;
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
      Round round = newRound(next.toolServiceContext());
      ChatRequest request = round.advertise(next.chatRequest());
      return new NextChatRequest(
          requireNonNull(settings).systemMessageOnBlock()
              ? withSystemMessage(request, refusals)
              : request,
          next.messages(),
          round,
          next.parameters());
    }

    private Round newRound(ToolServiceContext stock) {
      Settings guard = requireNonNull(settings);
      Checkpoint checkpoint =
          guard
              .tools()
              .checkpoint(new OfferedTools(stock, guard.javaTools()), rounds.incrementAndGet());
      return new Round(
          stock,
          new RoundExecutors(
              stock.toolExecutors(), checkpoint, usersStrategy, handlesArgumentErrors),
          guard.javaTools());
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

    private final JavaTools javaTools;

    Round(ToolServiceContext stock, Map<String, ToolExecutor> executors, JavaTools javaTools) {
      super(
          stock.toBuilder()
              .effectiveTools(advertised(stock.effectiveTools(), stock, javaTools))
              .toolExecutors(Map.of())
              .dynamicToolProviders(List.of()));
      this.javaTools = javaTools;
      this.stock = stock;
      this.executors = executors;
    }

    @Override
    public Map<String, ToolExecutor> toolExecutors() {
      return executors;
    }

    /** LangChain4j makes a later round's request before that round is seen here. */
    ChatRequest advertise(ChatRequest request) {
      List<ToolSpecification> given = requireNonNullElse(request.toolSpecifications(), List.of());
      List<ToolSpecification> mended = advertised(given, stock, javaTools);
      return mended.equals(given)
          ? request
          : request.toBuilder()
              .parameters(
                  request
                      .parameters()
                      .overrideWith(
                          ChatRequestParameters.builder().toolSpecifications(mended).build()))
              .build();
    }

    private static List<ToolSpecification> advertised(
        List<ToolSpecification> tools, ToolServiceContext stock, JavaTools javaTools) {
      return tools.stream()
          .map(tool -> javaTools.advertise(tool, stock.toolExecutors().get(tool.name())))
          .toList();
    }
  }

  /** Converts a round's tools when its first call arrives; the last round has none. */
  private static final class OfferedTools implements Supplier<ToolSet> {
    private final ToolServiceContext stock;
    private final JavaTools javaTools;
    private volatile @Nullable ToolSet converted;

    OfferedTools(ToolServiceContext stock, JavaTools javaTools) {
      this.javaTools = javaTools;
      this.stock = stock;
    }

    @Override
    public ToolSet get() {
      ToolSet set = converted;
      if (set == null) {
        set =
            ToolDefinitions.toolSet(
                callable(), tool -> stock.toolExecutors().get(tool.name()), javaTools);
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
