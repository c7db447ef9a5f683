package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.service.AiServices;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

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
 * <p>Call the methods of this class before the inherited ones, which return the stock type. The
 * builder is not thread-safe; the service is as thread-safe as a stock one.
 *
 * @param <T> the service's interface
 */
public final class GuardedAiServices<T> extends AiServices<T> {
  private final Internals internals;

  private GuardedAiServices(Internals internals) {
    super(internals.context());
    this.internals = internals;
  }

  /**
   * Starts a guarded service. Each call is checked with the tools on offer at that moment, the
   * invocation as its run, and the model's turn as its round.
   *
   * @throws IllegalStateException if this version of LangChain4j cannot be guarded
   */
  public static <T> GuardedAiServices<T> builder(Class<T> type, PreToolUseHook guard) {
    return new GuardedAiServices<>(
        new Internals(requireNonNull(type, "type"), GuardedTools.of(guard)));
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
    internals.addCallContext(context);
    return this;
  }

  /**
   * Also reports a block as a system message, at the end of the next request only; off by default.
   * It holds {@link Decision#trustedMessage()}, and never enters chat memory.
   */
  public GuardedAiServices<T> systemMessageOnBlock() {
    internals.sendSystemMessageOnBlock();
    return this;
  }

  @Override
  public GuardedAiServices<T> chatModel(@Nullable ChatModel model) {
    super.chatModel(model == null ? null : ModelProxy.of(ChatModel.class, model));
    return this;
  }

  @Override
  public GuardedAiServices<T> streamingChatModel(@Nullable StreamingChatModel model) {
    super.streamingChatModel(model == null ? null : ModelProxy.of(StreamingChatModel.class, model));
    return this;
  }

  @Override
  public T build() {
    return internals.<T>stockBuilder().build();
  }
}
