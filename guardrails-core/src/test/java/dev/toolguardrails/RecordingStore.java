package dev.toolguardrails;

import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;

/** A store in memory that notes what is written to it, and whether it was closed. */
final class RecordingStore implements StateStore {
  final List<String> written = new CopyOnWriteArrayList<>();
  boolean closed;
  private final StateStore memory = StateStore.inMemory();

  @Override
  public Optional<String> get(String key) {
    return memory.get(key);
  }

  @Override
  public void update(String key, Duration timeToLive, UnaryOperator<String> change) {
    memory.update(key, timeToLive, change);
    written.add(key + " " + memory.get(key).orElse(""));
  }

  @Override
  public void close() {
    closed = true;
  }
}
