package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.ModelProvider;
import dev.langchain4j.model.chat.Capability;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.ChatRequestOptions;
import dev.langchain4j.model.chat.listener.ChatModelListener;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.internal.StandIn;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A model whose responses hold only tool calls that the guard allows. It answers a blocked turn
 * itself and asks again, so it fits wherever a model is passed in, on any LangChain4j 1.x.
 *
 * <pre>{@code
 * ChatModel guarded = GuardedChatModel.of(model, guard);
 * }</pre>
 *
 * <p>The calls of a turn pass together or not at all, and come with their repairs. The response is
 * that of the last turn, with the token usage of all. Listeners see every turn. A run lasts from a
 * user's message to the next; if the guard stops it, the request fails with {@link
 * ToolLoopException}. Immutable, and as thread-safe as the model inside.
 *
 * @see GuardedStreamingChatModel
 */
public sealed class GuardedChatModel implements ChatModel {
  private final ChatModel delegate;
  private final ModelGuard guard;

  private GuardedChatModel(ChatModel delegate, ModelGuard guard) {
    this.delegate = delegate;
    this.guard = guard;
  }

  /** Guards a model. One that already has this guard is not wrapped again. */
  public static GuardedChatModel of(ChatModel model, PreToolUseHook guard) {
    ModelGuard settings = ModelGuard.of(guard);
    return guardedBy(guard, requireNonNull(model, "model"))
        .orElseGet(() -> create(model, settings));
  }

  /** The model for a service that puts every call to this hook itself. */
  static ChatModel leavingChecksTo(PreToolUseHook hook, ChatModel model) {
    return guardedBy(hook, model)
        .map(
            guarded ->
                guarded.guard.callContext() == null
                    ? guarded.delegate
                    : create(guarded.delegate, guarded.guard.withoutChecks()))
        .orElse(model);
  }

  private static Optional<GuardedChatModel> guardedBy(PreToolUseHook hook, ChatModel model) {
    return StandIn.find(model, GuardedChatModel.class)
        .filter(guarded -> StandIn.sameHook(guarded.guard.hook(), hook));
  }

  private static GuardedChatModel create(ChatModel delegate, ModelGuard guard) {
    return Versions.REQUEST_OPTIONS
        ? WithOptions.over(delegate, guard)
        : new GuardedChatModel(delegate, guard);
  }

  /**
   * A copy that knows the {@code @Tool} methods of these objects or classes, and holds calls to
   * what their Java signatures take. A model is otherwise told only of the specifications. This
   * does not offer the tools.
   *
   * @throws IllegalArgumentException if one has no such method
   */
  public GuardedChatModel withTools(Object... objectsOrClasses) {
    return create(delegate, guard.withJavaTools(guard.javaTools().with(objectsOrClasses)));
  }

  /** A copy that checks the constraints on its {@link #withTools tools} with this validator. */
  @SuppressWarnings("ExtendsObject") // It erases to Object, so reflection needs no validation jar.
  public <T extends Object & jakarta.validation.Validator> GuardedChatModel withValidator(
      T validator) {
    return create(delegate, guard.withJavaTools(guard.javaTools().withValidator(validator)));
  }

  /**
   * A copy that also adds the agent id, scopes, trace id or attributes to each call. It may replace
   * the run id. The function runs once for each request, on the thread that sends it, and must be
   * thread-safe. If it throws, the calls are blocked.
   */
  public GuardedChatModel withCallContext(BiConsumer<ChatRequest, ToolCall.Builder> context) {
    return create(delegate, guard.withCallContext(context));
  }

  /**
   * A copy that also reports a block as a system message, at the end of the next request only; off
   * by default. It holds {@link dev.toolguardrails.hook.Decision#trustedMessage()}.
   */
  public GuardedChatModel withSystemMessageOnBlock() {
    return create(delegate, guard.withSystemMessageOnBlock());
  }

  /**
   * A copy that gives up on a request after so many blocked turns in a row, even if the guard has
   * not stopped the run; 10 by default.
   *
   * @throws IllegalArgumentException if it is less than 1
   */
  public GuardedChatModel withMaxBlockedTurns(int turns) {
    return create(delegate, guard.withMaxBlockedTurns(turns));
  }

  /** The model inside, which is not guarded. */
  public ChatModel delegate() {
    return delegate;
  }

  /** A copy that goes by these signatures. */
  GuardedChatModel withJavaTools(JavaTools tools) {
    return create(delegate, guard.withJavaTools(tools));
  }

  @Override
  public ChatResponse chat(ChatRequest request) {
    return exchange(request, delegate::chat);
  }

  @Override
  public ChatResponse doChat(ChatRequest request) {
    return exchange(request, delegate::doChat);
  }

  @Override
  public CompletableFuture<ChatResponse> chatAsync(ChatRequest request) {
    return GuardedFuture.start(start(request), delegate::chatAsync);
  }

  @Override
  public CompletableFuture<ChatResponse> doChatAsync(ChatRequest request) {
    return GuardedFuture.start(start(request), delegate::doChatAsync);
  }

  @Override
  public ChatRequestParameters defaultRequestParameters() {
    return delegate.defaultRequestParameters();
  }

  @Override
  public List<ChatModelListener> listeners() {
    return delegate.listeners();
  }

  @Override
  public ModelProvider provider() {
    return delegate.provider();
  }

  @Override
  public Set<Capability> supportedCapabilities() {
    return delegate.supportedCapabilities();
  }

  @Override
  public String toString() {
    return "GuardedChatModel[" + delegate.getClass().getName() + "]";
  }

  private Exchange start(ChatRequest request) {
    return new Exchange(
        guard, requireNonNull(request, "request"), delegate.defaultRequestParameters());
  }

  private ChatResponse exchange(ChatRequest request, Function<ChatRequest, ChatResponse> model) {
    Exchange exchange = start(request);
    Optional<ChatResponse> passed;
    do {
      passed = exchange.review(model.apply(exchange.request()));
    } while (passed.isEmpty());
    return passed.get();
  }

  /** Apart, since reflection fails on a class whose methods name a type that is not there. */
  private static final class WithOptions extends GuardedChatModel {
    private WithOptions(ChatModel delegate, ModelGuard guard) {
      super(delegate, guard);
    }

    static GuardedChatModel over(ChatModel delegate, ModelGuard guard) {
      return new WithOptions(delegate, guard);
    }

    @Override
    public ChatResponse chat(ChatRequest request, ChatRequestOptions options) {
      return super.exchange(request, next -> delegate().chat(next, options));
    }

    @Override
    public CompletableFuture<ChatResponse> chatAsync(
        ChatRequest request, ChatRequestOptions options) {
      return GuardedFuture.start(super.start(request), next -> delegate().chatAsync(next, options));
    }
  }
}
