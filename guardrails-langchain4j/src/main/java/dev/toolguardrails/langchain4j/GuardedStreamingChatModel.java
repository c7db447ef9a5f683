package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.ModelProvider;
import dev.langchain4j.model.chat.Capability;
import dev.langchain4j.model.chat.ChatRequestOptions;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.listener.ChatModelListener;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.langchain4j.model.chat.response.ChatModelStreamingEvent;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.internal.StandIn;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;

/**
 * The streaming twin of {@link GuardedChatModel}. Text and thinking are passed on as they come,
 * also those of a turn that is then blocked. A turn's tool calls, partial and complete, are shown
 * only once all have passed, and there is one complete response. A stop is delivered as a {@link
 * ToolLoopException} to {@code onError}.
 *
 * <p>The guard runs on the thread that delivers the end of a turn, and waits there for an approver.
 * Immutable, and as thread-safe as the model inside.
 */
public sealed class GuardedStreamingChatModel implements StreamingChatModel {
  private final StreamingChatModel delegate;
  private final ModelGuard guard;

  private GuardedStreamingChatModel(StreamingChatModel delegate, ModelGuard guard) {
    this.delegate = delegate;
    this.guard = guard;
  }

  /** Guards a model. One that already has this guard is not wrapped again. */
  public static GuardedStreamingChatModel of(StreamingChatModel model, PreToolUseHook guard) {
    ModelGuard settings = ModelGuard.of(guard);
    return guardedBy(guard, requireNonNull(model, "model"))
        .orElseGet(() -> create(model, settings));
  }

  /** The model for a service that puts every call to this hook itself. */
  static StreamingChatModel leavingChecksTo(PreToolUseHook hook, StreamingChatModel model) {
    return guardedBy(hook, model)
        .map(
            guarded ->
                guarded.guard.callContext() == null
                    ? guarded.delegate
                    : create(guarded.delegate, guarded.guard.withoutChecks()))
        .orElse(model);
  }

  private static Optional<GuardedStreamingChatModel> guardedBy(
      PreToolUseHook hook, StreamingChatModel model) {
    return StandIn.find(model, GuardedStreamingChatModel.class)
        .filter(guarded -> StandIn.sameHook(guarded.guard.hook(), hook));
  }

  private static GuardedStreamingChatModel create(StreamingChatModel delegate, ModelGuard guard) {
    return Versions.REQUEST_OPTIONS
        ? WithOptions.over(delegate, guard)
        : new GuardedStreamingChatModel(delegate, guard);
  }

  /**
   * A copy that knows the {@code @Tool} methods of these objects or classes, and holds calls to
   * what their Java signatures take. A model is otherwise told only of the specifications. This
   * does not offer the tools.
   *
   * @throws IllegalArgumentException if one has no such method
   */
  public GuardedStreamingChatModel withTools(Object... objectsOrClasses) {
    return create(delegate, guard.withJavaTools(guard.javaTools().with(objectsOrClasses)));
  }

  /** A copy that checks the constraints on its {@link #withTools tools} with this validator. */
  @SuppressWarnings("ExtendsObject") // It erases to Object, so reflection needs no validation jar.
  public <T extends Object & jakarta.validation.Validator> GuardedStreamingChatModel withValidator(
      T validator) {
    return create(delegate, guard.withJavaTools(guard.javaTools().withValidator(validator)));
  }

  /**
   * A copy that also adds the agent id, scopes, trace id or attributes to each call. It may replace
   * the run id. The function runs once for each request, on the thread that sends it, and must be
   * thread-safe. If it throws, the calls are blocked.
   */
  public GuardedStreamingChatModel withCallContext(
      BiConsumer<ChatRequest, ToolCall.Builder> context) {
    return create(delegate, guard.withCallContext(context));
  }

  /**
   * A copy that also reports a block as a system message, at the end of the next request only; off
   * by default. It holds {@link dev.toolguardrails.hook.Decision#trustedMessage()}.
   */
  public GuardedStreamingChatModel withSystemMessageOnBlock() {
    return create(delegate, guard.withSystemMessageOnBlock());
  }

  /**
   * A copy that gives up on a request after so many blocked turns in a row, even if the guard has
   * not stopped the run; 10 by default.
   *
   * @throws IllegalArgumentException if it is less than 1
   */
  public GuardedStreamingChatModel withMaxBlockedTurns(int turns) {
    return create(delegate, guard.withMaxBlockedTurns(turns));
  }

  /** The model inside, which is not guarded. */
  public StreamingChatModel delegate() {
    return delegate;
  }

  /** A copy that goes by these signatures. */
  GuardedStreamingChatModel withJavaTools(JavaTools tools) {
    return create(delegate, guard.withJavaTools(tools));
  }

  @Override
  public void chat(ChatRequest request, StreamingChatResponseHandler handler) {
    GuardedHandler.start(start(request), delegate::chat, handler);
  }

  @Override
  public void doChat(ChatRequest request, StreamingChatResponseHandler handler) {
    GuardedHandler.start(start(request), delegate::doChat, handler);
  }

  @Override
  public Flow.Publisher<ChatModelStreamingEvent> chat(ChatRequest request) {
    return new GuardedPublisher(start(request), delegate::chat);
  }

  @Override
  public Flow.Publisher<ChatModelStreamingEvent> doChat(ChatRequest request) {
    return new GuardedPublisher(start(request), delegate::doChat);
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
    return "GuardedStreamingChatModel[" + delegate.getClass().getName() + "]";
  }

  private Exchange start(ChatRequest request) {
    return new Exchange(
        guard, requireNonNull(request, "request"), delegate.defaultRequestParameters());
  }

  /** Apart, since reflection fails on a class whose methods name a type that is not there. */
  private static final class WithOptions extends GuardedStreamingChatModel {
    private WithOptions(StreamingChatModel delegate, ModelGuard guard) {
      super(delegate, guard);
    }

    static GuardedStreamingChatModel over(StreamingChatModel delegate, ModelGuard guard) {
      return new WithOptions(delegate, guard);
    }

    @Override
    public void chat(
        ChatRequest request, ChatRequestOptions options, StreamingChatResponseHandler handler) {
      GuardedHandler.start(
          super.start(request), (next, turn) -> delegate().chat(next, options, turn), handler);
    }
  }
}
