package dev.toolguardrails.redis;

import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.regex.Pattern;
import javax.net.ssl.SSLHandshakeException;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/** What a failed command says about the server. */
enum Failure {
  /** It answered no, and changed nothing. */
  REFUSED,

  /** It is handing the key's slot to another node, which takes a moment. */
  MOVING,

  /** The connection broke, perhaps while idle. Another may well work. */
  BROKEN,

  /** It is silent, gone, or in no state to serve. */
  UNAVAILABLE;

  private static final int DEEPEST_CAUSE = 16;

  // Not only at the start: Redis 6 puts words of its own before an error from within a script.
  private static final Pattern NOT_SERVING =
      Pattern.compile("\\b(?:BUSY|CLUSTERDOWN|LOADING|MASTERDOWN|READONLY)\\b");

  static Failure of(Throwable failure) {
    Throwable root = root(failure);
    if (failure instanceof JedisDataException) {
      String reply = String.valueOf(failure.getMessage());
      if (reply.startsWith("TRYAGAIN")) {
        return MOVING;
      }
      return NOT_SERVING.matcher(reply).find() ? UNAVAILABLE : REFUSED;
    }
    boolean futile =
        root instanceof InterruptedIOException
            || root instanceof ConnectException
            || root instanceof NoRouteToHostException
            || root instanceof UnknownHostException
            || root instanceof JedisDataException
            || failure.getCause() instanceof SSLHandshakeException;
    return failure instanceof JedisConnectionException && !futile ? BROKEN : UNAVAILABLE;
  }

  /** Whether it came from a server that is at work. */
  boolean isAnswer() {
    return this == REFUSED || this == MOVING;
  }

  /** What happened, as the words that follow the server's name. */
  static String describe(Throwable failure) {
    Throwable root = root(failure);
    // Redis answers a command that it does not know, AUTH included, by quoting its arguments.
    String reason = String.valueOf(root.getMessage()).replaceFirst("(?s), with args .*", "");
    return (root instanceof JedisDataException ? "refused: " : "cannot be reached: ") + reason;
  }

  /** Jedis gives the failures of its attempts now as the cause, now as suppressed. */
  private static Throwable root(Throwable failure) {
    Throwable root = failure;
    for (int depth = 0; depth < DEEPEST_CAUSE; depth++) {
      Throwable cause = root.getCause();
      if (cause == null && root.getSuppressed().length == 0) {
        break;
      }
      root = cause == null ? root.getSuppressed()[0] : cause;
    }
    return root;
  }
}
