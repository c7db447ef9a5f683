package dev.toolguardrails.composio;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.concurrent.ThreadLocalRandom;

/** Repeats a request that may succeed later, with the waits of Composio's own client. */
record Retries(int most, Sleeper sleeper) {
  /** Lets a test see the waits without sitting through them. */
  interface Sleeper {
    void sleep(Duration time) throws InterruptedException;
  }

  /** One try. */
  interface Attempt<T> {
    T run() throws RequestFailure, InterruptedException;
  }

  private static final long FIRST_BACKOFF_MILLIS = 500;
  private static final int MOST_DOUBLINGS = 4;
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);

  /** A failure that asks for a longer wait than a minute is not retried, rather than too early. */
  <T> T run(Attempt<T> attempt) throws IOException {
    try {
      for (int retry = 0; ; retry++) {
        try {
          return attempt.run();
        } catch (RequestFailure e) {
          if (retry >= most || !e.isTransient() || e.retryAfter().compareTo(LONGEST_WAIT) > 0) {
            throw e;
          }
          sleeper.sleep(e.retryAfter().isZero() ? backoff(retry) : e.retryAfter());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for Composio");
    }
  }

  /** The wait that a {@code Retry-After} header asks for, in seconds or as a date; else zero. */
  static Duration retryAfter(String header, Instant now) {
    if (header.matches("\\d{1,9}(\\.\\d+)?")) {
      return Duration.ofMillis((long) Math.ceil(Double.parseDouble(header) * 1000));
    }
    try {
      Instant time = ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant();
      return time.isAfter(now) ? Duration.between(now, time) : Duration.ZERO;
    } catch (DateTimeParseException e) {
      return Duration.ZERO;
    }
  }

  private static Duration backoff(int retry) {
    long millis = FIRST_BACKOFF_MILLIS << Math.min(retry, MOST_DOUBLINGS);
    return Duration.ofMillis(millis - ThreadLocalRandom.current().nextLong(millis / 4));
  }
}
