package dev.toolguardrails.composio;

import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches definitions in the background and keeps the last good answer of each request. After an
 * outage it pauses all requests, so that a batch of fifty calls does not wait fifty times.
 */
final class Fetcher {
  private static final Logger LOG = LoggerFactory.getLogger(ComposioCatalog.class);
  private static final Duration PAUSE = Duration.ofSeconds(30);
  private static final Duration LONGEST_PAUSE = Duration.ofHours(1);

  /** A request for definitions. */
  interface Request {
    ToolSet send() throws IOException;
  }

  /** How long answers stay fresh: those with tools, those without, and how long a caller waits. */
  record Times(Duration refreshAfter, Duration retryMissAfter, Duration firstWait) {}

  private final Times times;
  private final InstantSource clock;
  private final Executor executor;
  private volatile Instant pausedUntil = Instant.MIN;

  Fetcher(Times times, InstantSource clock, Executor executor) {
    this.times = times;
    this.clock = clock;
    this.executor = executor;
  }

  /** An answer to a request that has not been sent yet; the subject names it in the log. */
  Answer answer(String subject, Request request) {
    return new Answer(subject, request);
  }

  private boolean isPaused() {
    return clock.instant().isBefore(pausedUntil);
  }

  private void pause(Duration asked) {
    Duration length =
        Collections.min(List.of(Collections.max(List.of(asked, PAUSE)), LONGEST_PAUSE));
    pausedUntil = clock.instant().plus(length);
  }

  /** The last good answer to one request. Thread-safe. */
  final class Answer {
    private final String subject;
    private final Request request;
    private volatile @Nullable ToolSet tools;
    private volatile Instant due = Instant.MIN;
    private volatile Instant missUntil = Instant.MIN;
    private volatile boolean tooSlow;
    private CompletableFuture<?> pending = CompletableFuture.completedFuture(null);

    private Answer(String subject, Request request) {
      this.subject = subject;
      this.request = request;
    }

    /** What is known now, at once. If that is stale, a refresh is started. */
    Optional<ToolSet> known() {
      refreshIfDue();
      return Optional.ofNullable(tools);
    }

    /** Like {@link #known}, but waits a short while if there has been no answer yet. */
    Optional<ToolSet> await() {
      if (known().isEmpty() && !isPaused() && !arrives()) {
        pause(Duration.ZERO);
        warn("no answer within " + times.firstWait().toMillis() + " ms");
      }
      return Optional.ofNullable(tools);
    }

    /** Like {@link #await}, for a long list: only one check waits, and slowness is no outage. */
    Optional<ToolSet> awaitOnce() {
      if (known().isEmpty() && !isPaused() && !tooSlow) {
        tooSlow = !arrives();
      }
      return Optional.ofNullable(tools);
    }

    /** Whether Composio has lately said that there is no such tool. An old miss is asked anew. */
    boolean isCertainMiss() {
      if (known().filter(found -> found.definitions().isEmpty()).isEmpty()) {
        return false;
      }
      if (!clock.instant().isBefore(missUntil) && !isPaused() && !arrives()) {
        pause(Duration.ZERO);
      }
      return clock.instant().isBefore(missUntil);
    }

    /** Sends the request on this thread, unless requests are paused. */
    void load() {
      if (!isPaused()) {
        fetch();
      }
    }

    /** False if the request under way takes longer than a check may wait. */
    private boolean arrives() {
      try {
        pending().get(TimeUnit.NANOSECONDS.convert(times.firstWait()), TimeUnit.NANOSECONDS);
      } catch (TimeoutException | ExecutionException e) {
        return false;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      return true;
    }

    private void fetch() {
      try {
        ToolSet fetched = request.send();
        boolean miss = fetched.definitions().isEmpty();
        Instant stale = clock.instant().plus(miss ? times.retryMissAfter() : times.refreshAfter());
        missUntil = miss ? stale : Instant.MIN;
        tools = fetched;
        due = stale;
      } catch (IOException e) {
        due = clock.instant().plus(PAUSE);
        if (e instanceof RequestFailure failure && failure.isOutage()) {
          pause(failure.retryAfter());
        }
        warn(String.valueOf(e.getMessage()));
      }
    }

    private void refreshIfDue() {
      if (clock.instant().isBefore(due) || isPaused()) {
        return;
      }
      synchronized (this) {
        if (pending.isDone() && !clock.instant().isBefore(due)) {
          pending = CompletableFuture.runAsync(this::fetch, executor);
        }
      }
    }

    private synchronized CompletableFuture<?> pending() {
      return pending;
    }

    private void warn(String problem) {
      LOG.warn(
          "Cannot load {} from Composio, so {}: {}",
          subject,
          tools == null
              ? "saved definitions and curated rules alone apply"
              : "the cached definitions stay in use",
          problem);
    }
  }
}
