package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.gate.Gate;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The one way from a model's call to a tool, for agent loops of your own: it asks the guard, then
 * runs the call within its time, once for each idempotency key, and checks what comes back.
 *
 * <p>Immutable and thread-safe. It never throws for anything a model or a tool does, and needs no
 * closing; the guard and the sources stay yours to close. A tool runs only if its {@link
 * ToolContract} has the risk {@link Risk#READ} or declares its idempotency.
 */
public final class GuardedExecutor {
  /**
   * The {@linkplain ToolCall#attributes() attribute} in which the application gives a keyed call
   * its key. Without it, the key is the contract's key field, or else the run, round and call ids.
   */
  public static final String IDEMPOTENCY_KEY = Gate.IDEMPOTENCY_KEY;

  private static final Executor SHARED_THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "guardrails-tool");
            thread.setDaemon(true);
            return thread;
          });

  private final Supplier<Guardrails> guard;
  private final Sources sources;
  private final Admission admission;
  private final IdempotencyKeys keys;
  private final Runner runner;
  private final InstantSource clock;

  private GuardedExecutor(Builder builder) {
    guard = builder.guard;
    sources = new Sources(builder.sources);
    admission = new Admission(builder.timeout);
    keys = new IdempotencyKeys(builder.keyRetention, builder.keyScope, builder.clock);
    runner = new Runner(builder.threads, builder.retries, builder.firstDelay);
    clock = builder.clock;
  }

  /** Starts an executor that takes rules, contracts, listeners and state from a guard. */
  public static Builder builder(Guardrails guard) {
    requireNonNull(guard, "guard");
    return builder(() -> guard);
  }

  /** Starts an executor that asks for the current guard at each call, as with a reloading file. */
  public static Builder builder(Supplier<Guardrails> guard) {
    return new Builder(requireNonNull(guard, "guard"));
  }

  /** The tools of all sources as they are now, to offer to the model. */
  public ToolSet tools() {
    return sources.offer().tools();
  }

  /**
   * Checks a call against its source's definition and runs it if it passes. If the call brings
   * {@linkplain ToolCall#tools() tools}, it may name only those. Interrupting the calling thread
   * cancels the call, and leaves the thread interrupted.
   */
  public ToolResult execute(ToolCall call) {
    return dispatch().one(call);
  }

  /** Like {@link #execute}, on another thread. Cancelling the future cancels the call. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public CompletableFuture<ToolResult> executeAsync(ToolCall call) {
    requireNonNull(call, "call");
    CompletableFuture<ToolResult> result = new CompletableFuture<>();
    FutureTask<ToolResult> task =
        new FutureTask<>(() -> execute(call)) {
          @Override
          protected void set(ToolResult value) {
            super.set(value);
            result.complete(value);
          }

          @Override
          protected void setException(Throwable failure) {
            super.setException(failure);
            result.completeExceptionally(failure);
          }
        };
    result.whenComplete((value, failure) -> task.cancel(true));
    // Not on the builder's threads: with a bounded pool, waiting calls would starve their own
    // tools.
    SHARED_THREADS.execute(task);
    return result;
  }

  /**
   * Runs nothing unless every call passes; then runs the calls in order, and skips those after the
   * first that fails. What has run is not undone.
   *
   * @return a result for each call, in order
   */
  public List<ToolResult> executeAll(List<ToolCall> calls) {
    return dispatch().all(calls);
  }

  private Dispatch dispatch() {
    return new Dispatch(guard.get(), sources.offer(), admission, keys, runner, clock);
  }

  /** Builds a {@link GuardedExecutor}. Not thread-safe. */
  public static final class Builder {
    private static final int MOST_RETRIES = 10;

    private final Supplier<Guardrails> guard;
    private final List<ToolSource> sources = new ArrayList<>();
    private Duration timeout = Duration.ofMinutes(1);
    private int retries;
    private Duration firstDelay = Duration.ZERO;
    private Duration keyRetention = Duration.ofDays(1);
    private Function<ToolCall, String> keyScope = call -> "";
    private Executor threads = SHARED_THREADS;
    private InstantSource clock = InstantSource.system();

    private Builder(Supplier<Guardrails> guard) {
      this.guard = guard;
    }

    /** Adds a source of tools. Where two have a tool of one name, the earlier one's counts. */
    public Builder source(ToolSource source) {
      sources.add(requireNonNull(source, "source"));
      return this;
    }

    /**
     * Sets how long one run of a tool may take if its contract does not say; 1 minute by default.
     */
    public Builder timeout(Duration limit) {
      timeout = Require.positive(limit, "timeout");
      return this;
    }

    /**
     * Retries reads, and tools that are safe to repeat, after a failure that may pass: at most 10
     * times, after a delay that doubles. By default nothing is retried.
     */
    public Builder retries(int most, Duration firstDelay) {
      retries = Require.between(most, 0, MOST_RETRIES, "retries");
      this.firstDelay = Require.positive(firstDelay, "firstDelay");
      return this;
    }

    /** Sets how long an idempotency key and its result are kept; 1 day by default. */
    public Builder keyRetention(Duration time) {
      keyRetention = Require.positive(time, "keyRetention");
      return this;
    }

    /**
     * Keeps the idempotency keys of callers apart, such as by tenant, with a thread-safe function.
     * By default all callers of a tool share its keys, and with them its results.
     */
    public Builder keyScope(Function<ToolCall, String> scope) {
      keyScope = requireNonNull(scope, "keyScope");
      return this;
    }

    /**
     * Sets the threads that tools run on; by default daemon threads, made as needed. Waiting for
     * one counts toward the time-out. An executor that uses the caller's thread enforces no
     * time-out.
     */
    public Builder threads(Executor executor) {
      threads = requireNonNull(executor, "threads");
      return this;
    }

    /** Sets the clock for events and for the deadlines of keys; the system's by default. */
    public Builder clock(InstantSource value) {
      clock = requireNonNull(value, "clock");
      return this;
    }

    /**
     * Returns the executor.
     *
     * @throws IllegalArgumentException if it has no source
     */
    public GuardedExecutor build() {
      Require.that(!sources.isEmpty(), "an executor needs a source of tools");
      return new GuardedExecutor(this);
    }
  }
}
