package dev.toolguardrails.composio;

import java.io.IOException;
import java.time.Duration;

/** A request that got no usable answer. It has no cause attached, which could show the API key. */
final class RequestFailure extends IOException {
  /** The status of a request whose answer did not arrive whole. */
  static final int NO_ANSWER = 0;

  /** The status of an answer that is not the API's, such as a web page at a wrong base URL. */
  static final int NOT_THE_API = -1;

  private static final long serialVersionUID = 1L;

  private final int status;
  private final Duration retryAfter;

  RequestFailure(String message, int status, Duration retryAfter) {
    super(message);
    this.status = status;
    this.retryAfter = retryAfter;
  }

  /** How long the service asked to be left alone; zero if it did not say. */
  Duration retryAfter() {
    return retryAfter;
  }

  boolean isNotFound() {
    return status == 404;
  }

  /** Whether the same request may succeed later. */
  boolean isTransient() {
    return status == NO_ANSWER || status == 408 || status == 409 || status == 429 || status >= 500;
  }

  /** Whether requests for other tools would fail too. */
  boolean isOutage() {
    return isTransient() || status == 401 || status == NOT_THE_API;
  }
}
