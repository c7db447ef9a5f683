package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a tool on another thread, within its time, and again where that is safe. Thread-safe. */
final class Runner {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedExecutor.class);
  private static final int REASON_LENGTH = 500;

  private record Attempt(Ending ending, boolean mayPassNextTime) {}

  private final Executor threads;
  private final int retries;
  private final Duration firstDelay;
  private final OutputCheck outputCheck = new OutputCheck();

  Runner(Executor threads, int retries, Duration firstDelay) {
    this.threads = threads;
    this.retries = retries;
    this.firstDelay = firstDelay;
  }

  Ending run(Job job) {
    Attempt attempt = attempt(job);
    Ending ending = attempt.ending();
    for (int retry = 0;
        retry < retries && job.isRepeatable() && attempt.mayPassNextTime() && pause(retry);
        retry++) {
      attempt = attempt(job);
      // That a retry did not start says nothing of the attempt before it.
      boolean stillUnknown = ending.status() == Status.OUTCOME_UNKNOWN && !attempt.ending().ran();
      ending = stillUnknown ? ending : attempt.ending();
    }
    return ending;
  }

  private Attempt attempt(Job job) {
    ToolInvocation invocation = new ToolInvocation(job);
    // Taken by the tool's thread to start, or by this one to be sure that it never will.
    AtomicBoolean turn = new AtomicBoolean(true);
    FutureTask<@Nullable ToolOutput> task =
        new FutureTask<>(
            () ->
                turn.getAndSet(false)
                    ? requireNonNull(job.source().run(invocation), "the source returned null")
                    : null);
    BooleanSupplier abandon =
        () -> {
          boolean started = !turn.getAndSet(false);
          invocation.cancel();
          task.cancel(true);
          return started;
        };
    try {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      threads.execute(task);
      ToolOutput output =
          task.get(TimeUnit.NANOSECONDS.convert(job.timeout()), TimeUnit.NANOSECONDS);
      return new Attempt(outputCheck.apply(job, requireNonNull(output)), false);
    } catch (RejectedExecutionException e) {
      return noThread(job);
    } catch (ExecutionException e) {
      return failure(job, requireNonNull(e.getCause()));
    } catch (TimeoutException e) {
      return abandon.getAsBoolean() ? timeout(job) : noThread(job);
    } catch (InterruptedException e) {
      boolean harmless = !abandon.getAsBoolean() || job.isRead();
      Thread.currentThread().interrupt();
      return new Attempt(
          job.end(harmless ? Status.CANCELLED : Status.OUTCOME_UNKNOWN, "it was cancelled"), false);
    }
  }

  private static Attempt noThread(Job job) {
    return new Attempt(job.end(Status.UNAVAILABLE, "no thread was free for it"), true);
  }

  /** A write that timed out may still be running, so not even a safe one is started beside it. */
  private static Attempt timeout(Job job) {
    long millis = TimeUnit.MILLISECONDS.convert(job.timeout());
    String reason =
        "it took longer than " + (millis % 1_000 == 0 ? millis / 1_000 + " s" : millis + " ms");
    return new Attempt(
        job.end(job.isRead() ? Status.TIMEOUT : Status.OUTCOME_UNKNOWN, reason), job.isRead());
  }

  private static Attempt failure(Job job, Throwable failure) {
    Status brokeOff = job.isRead() ? Status.TOOL_ERROR : Status.OUTCOME_UNKNOWN;
    if (!(failure instanceof ToolException explained)) {
      // Its message may quote the arguments, so only ToolResult.cause() has it.
      LOG.warn("{} threw {}", job.name(), failure.getClass().getName());
      return new Attempt(
          job.end(brokeOff, "it failed unexpectedly").causedBy(failure),
          failure instanceof IOException || failure instanceof UncheckedIOException);
    }
    String message = requireNonNull(explained.getMessage());
    Status status = explained.status();
    Ending ending =
        status == Status.TOOL_ERROR && !message.isBlank()
            ? Ending.verbatim(status, message)
            : job.end(
                status == Status.OUTCOME_UNKNOWN ? brokeOff : status,
                message.isBlank() ? "it failed" : Text.line(message, REASON_LENGTH));
    return new Attempt(
        ending.causedBy(failure), status == Status.UNAVAILABLE || status == Status.OUTCOME_UNKNOWN);
  }

  /** Waits from half to all of a delay that doubles; false if the caller gave up meanwhile. */
  private boolean pause(int retry) {
    double share = ThreadLocalRandom.current().nextDouble(0.5, 1);
    try {
      TimeUnit.NANOSECONDS.sleep(
          (long) Math.scalb(share * TimeUnit.NANOSECONDS.convert(firstDelay), retry));
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
