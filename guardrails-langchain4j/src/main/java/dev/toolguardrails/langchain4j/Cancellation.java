package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.chat.response.StreamingHandle;
import org.jspecify.annotations.Nullable;

/** One handle for all the turns of an exchange, which the caller takes for one stream. */
final class Cancellation {
  private volatile @Nullable StreamingHandle current;
  private volatile boolean cancelled;

  /** The handle to show in place of the handle of the turn under way. */
  StreamingHandle follow(StreamingHandle turn) {
    current = turn;
    if (cancelled) {
      turn.cancel();
    }
    return Handle.of(this);
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** Apart and with a factory, so that the outer class loads on versions without the interface. */
  private record Handle(Cancellation exchange) implements StreamingHandle {
    static StreamingHandle of(Cancellation exchange) {
      return new Handle(exchange);
    }

    @Override
    public void cancel() {
      // This throws if the model cannot be cancelled, and then the stream goes on.
      requireNonNull(exchange.current).cancel();
      exchange.cancelled = true;
    }

    @Override
    public boolean isCancelled() {
      return exchange.cancelled;
    }
  }
}
