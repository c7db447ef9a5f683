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
    return new Handle();
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** Apart, since older versions lack the interface. */
  private final class Handle implements StreamingHandle {
    @Override
    public void cancel() {
      // This throws if the model cannot be cancelled, and then the stream goes on.
      requireNonNull(current).cancel();
      cancelled = true;
    }

    @Override
    public boolean isCancelled() {
      return cancelled;
    }
  }
}
