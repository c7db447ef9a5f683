package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * LangChain4j's {@link AiServices} builder with a guard in front of every tool, however and
 * whenever the tool is registered.
 *
 * <pre>{@code
 * Assistant assistant = GuardedAiServices.builder(Assistant.class, guard)
 *     .chatModel(model)
 *     .tools(new MailTools())
 *     .build();
 * }</pre>
 *
 * <p>A call that is not allowed never reaches its tool; the model gets the guard's message as an
 * error result. If the guard stops the run, the invocation fails with {@link ToolLoopException}.
 *
 * <p>It guards from inside the tool loop of LangChain4j 1.22 to 1.24. With any loop that it does
 * not know, it puts {@link GuardedChatModel} around the model instead, and logs what is lost.
 *
 * <p>Call the methods of this class before the inherited ones, which return the stock type. The
 * builder is not thread-safe; the service is as thread-safe as a stock one.
 *
 * @param <T> the service's interface
 */
public final class GuardedAiServices<T> extends AiServices<T> {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedAiServices.class);

  private final AiServices<T> stock;
  private final Internals internals;
  private final ServiceGuard guard;
  private @Nullable ChatModel model;
  private @Nullable StreamingChatModel streamingModel;

  private GuardedAiServices(AiServices<T> stock, Internals internals, ServiceGuard guard) {
    super(internals.context());
    this.stock = stock;
    this.internals = internals;
    this.guard = guard;
  }

  /**
   * Starts a guarded service. Each call is checked with the tools on offer at that moment, the
   * invocation as its run, and the model's turn as its round.
   */
  public static <T> GuardedAiServices<T> builder(Class<T> type, PreToolUseHook guard) {
    AiServices<T> stock = AiServices.builder(requireNonNull(type, "type"));
    return new GuardedAiServices<>(stock, new Internals(stock), new ServiceGuard(guard));
  }

  /**
   * Refuses to start a service without a guard, which the inherited method of this name would do.
   *
   * @throws UnsupportedOperationException always
   * @deprecated use {@link #builder(Class, PreToolUseHook)}
   */
  @Deprecated
  @SuppressWarnings("DoNotCallSuggester") // That annotation is not a dependency.
  public static <T> AiServices<T> builder(Class<T> type) {
    throw new UnsupportedOperationException("pass the guard too: builder(type, guard)");
  }

  /**
   * Adds the agent id, scopes, trace id or attributes to each call, typically from {@link
   * InvocationContext#invocationParameters()}. It may also replace the run id. The function runs on
   * the tool's thread and must be thread-safe; if it throws, the call is blocked.
   */
  public GuardedAiServices<T> callContext(BiConsumer<InvocationContext, ToolCall.Builder> context) {
    guard.addCallContext(context);
    return this;
  }

  /**
   * Also reports a block as a system message, at the end of the next request only; off by default.
   * It holds {@link Decision#trustedMessage()}, and never enters chat memory.
   */
  public GuardedAiServices<T> systemMessageOnBlock() {
    guard.sendSystemMessageOnBlock();
    return this;
  }

  /**
   * Checks the Bean Validation constraints of tools with the application's own validator. By
   * default, custom constraints go to the default provider if there is one.
   */
  @SuppressWarnings("ExtendsObject") // It erases to Object, so reflection needs no validation jar.
  public <V extends Object & jakarta.validation.Validator> GuardedAiServices<T> validator(
      V validator) {
    guard.useValidator(validator);
    return this;
  }

  @Override
  public GuardedAiServices<T> chatModel(@Nullable ChatModel model) {
    this.model = model;
    return this;
  }

  @Override
  public GuardedAiServices<T> streamingChatModel(@Nullable StreamingChatModel model) {
    streamingModel = model;
    return this;
  }

  @Override
  public AiServices<T> tools(Collection<Object> objectsWithTools) {
    // A framework's builder may register them its own way.
    stock.tools(objectsWithTools);
    objectsWithTools.forEach(tools -> guard.addToolClass(tools.getClass()));
    return this;
  }

  @Override
  public T build() {
    internals.executors().stream()
        .flatMap(executor -> ToolMethod.of(executor).stream())
        .forEach(guard::addToolMethod);
    internals.misfit().ifPresentOrElse(this::guardModels, this::guardLoop);
    return stock.build();
  }

  private void guardLoop() {
    internals.guardWith(guard);
    stock.chatModel(
        model == null
            ? null
            : ModelProxy.of(
                ChatModel.class, GuardedChatModel.leavingChecksTo(guard.hook(), model)));
    stock.streamingChatModel(
        streamingModel == null
            ? null
            : ModelProxy.of(
                StreamingChatModel.class,
                GuardedStreamingChatModel.leavingChecksTo(guard.hook(), streamingModel)));
  }

  private void guardModels(Throwable misfit) {
    LOG.warn(
        "The tool loop of this LangChain4j is not one that can be guarded from inside ({}), so the model is"
            + " guarded instead. Every call is still checked, but valid calls beside a blocked one are asked"
            + " for again, and blocked calls reach neither chat memory nor your tool listeners and handlers.{}",
        misfit.toString(),
        guard.hasCallContext()
            ? " callContext gets an invocation with no id, memory id or parameters."
            : "");
    if (model != null) {
      stock.chatModel(guard.wrap(model));
    }
    if (streamingModel != null) {
      stock.streamingChatModel(guard.wrap(streamingModel));
    }
  }
}
