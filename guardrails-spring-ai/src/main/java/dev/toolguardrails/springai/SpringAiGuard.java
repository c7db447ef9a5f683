package dev.toolguardrails.springai;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.springai.internal.Guarded;
import dev.toolguardrails.springai.internal.Wiring;
import jakarta.validation.Validator;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.client.DefaultChatClient;
import org.springframework.ai.chat.client.DefaultChatClient.DefaultChatClientRequestSpec;
import org.springframework.ai.chat.client.advisor.api.Advisor;
import org.springframework.ai.chat.model.ToolContext;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.tool.resolution.ToolCallbackResolver;

/**
 * Puts Spring AI's tool calls to a hook before they run, in {@code call()} and {@code stream()}. A
 * blocked call is answered with {@code {"error": message}}, and a run that the hook stops ends with
 * a {@link ToolLoopException}. Immutable and thread-safe; build one and share it.
 *
 * <p>The caller is read from the request's {@link ToolContext}, under this class's keys. Spring
 * AI's MCP client forwards that context to its servers.
 */
public final class SpringAiGuard {
  /** The key of the caller's scopes: a collection of strings, or one with spaces between them. */
  public static final String SCOPES = "guardrails.scopes";

  /** The key of the agent's id. */
  public static final String AGENT_ID = "guardrails.agentId";

  /** The key of the run's id. By default a run is all that follows one user message. */
  public static final String RUN_ID = "guardrails.runId";

  /** The key of a map of facts for conditional rules, such as a tenant. */
  public static final String ATTRIBUTES = "guardrails.attributes";

  private final Checkpoint checkpoint;
  private final Offers offers;
  private final List<Advisor> advisors;

  private SpringAiGuard(Builder builder) {
    checkpoint = new Checkpoint(builder.hook, builder.identify);
    offers = new Offers(builder.validator, builder.unoffered);
    advisors = List.of(new GuardAdvisor(this, this::wrap), new HistoryAdvisor());
  }

  /** A guard with the default settings. */
  public static SpringAiGuard of(PreToolUseHook hook) {
    return builder(hook).build();
  }

  /** Starts a guard that asks this hook. */
  public static Builder builder(PreToolUseHook hook) {
    return new Builder(requireNonNull(hook, "hook"));
  }

  /**
   * A manager that gives this one only the calls that the hook allows.
   *
   * @throws IllegalArgumentException if another guard has wrapped it; to ask two hooks, join them
   *     with {@link PreToolUseHook#andThen}
   */
  public ToolCallingManager wrap(ToolCallingManager manager) {
    Guarded guarded = Wiring.guarded(requireNonNull(manager, "manager"));
    if (guarded == null) {
      return new GuardedManager(this, checkpoint, offers, manager);
    }
    requireOwn(guarded, "manager");
    return manager;
  }

  /**
   * A copy of a client whose tool calls are guarded, whichever tool advisor a request has. A tool
   * advisor of your own, and in Spring AI 1.1 the model, holds the manager: it is guarded in place,
   * for all who use it.
   *
   * @throws IllegalArgumentException if another guard has the client already, or if Spring AI's
   *     builder did not make it
   */
  public ChatClient protect(ChatClient client) {
    if (!(requireNonNull(client, "client").prompt() instanceof DefaultChatClientRequestSpec copy)) {
      throw new IllegalArgumentException(
          client.getClass().getName()
              + " is not Spring AI's own client; give advisors() to the builder behind it");
    }
    Wiring.guards(copy).forEach(guarded -> requireOwn(guarded, "client"));
    Wiring.addAdvisors(copy, advisors);
    return new DefaultChatClient(copy);
  }

  /**
   * The advisors that {@link #protect} adds, for {@code defaultAdvisors} or one request. A manager
   * that is guarded already keeps the guard it has.
   */
  public List<Advisor> advisors() {
    return advisors;
  }

  private void requireOwn(Guarded guarded, String what) {
    Require.that(
        equals(guarded.guard()),
        "the " + what + " has another guard already; join the two hooks with andThen instead");
  }

  /** Builds a {@link SpringAiGuard}. Not thread-safe. */
  public static final class Builder {
    private final PreToolUseHook hook;
    private BiConsumer<ToolContext, ToolCall.Builder> identify = (context, call) -> {};
    private @Nullable ToolCallbackResolver unoffered;
    private @Nullable Object validator;

    private Builder(PreToolUseHook hook) {
      this.hook = hook;
    }

    /**
     * Sets a thread-safe action that gives each call its scopes, agent or attributes from keys of
     * your own. It runs after the guard's keys are read, and in a stream not on the caller's
     * thread. If it throws, no call of that round runs and the request fails.
     */
    public Builder identify(BiConsumer<ToolContext, ToolCall.Builder> action) {
      identify = requireNonNull(action, "action");
      return this;
    }

    /**
     * Lets the model call a tool that the request did not offer, once the call is checked like any
     * other; by default it is blocked as unknown.
     *
     * @param resolver the one that the wrapped manager falls back on
     */
    public Builder allowUnoffered(ToolCallbackResolver resolver) {
      unoffered = requireNonNull(resolver, "resolver");
      return this;
    }

    /** Sets the validator of custom constraints; by default the default provider's, if any. */
    public Builder validator(Validator value) {
      validator = requireNonNull(value, "validator");
      return this;
    }

    /** Returns the guard. */
    public SpringAiGuard build() {
      return new SpringAiGuard(this);
    }
  }
}
