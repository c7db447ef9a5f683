package dev.toolguardrails;

import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a guard must close, unless a guard that replaced it still uses it. Thread-safe. */
final class Resources {
  private final StateStore store;
  private final List<AuditListener> listeners;
  private volatile @Nullable Resources successor;

  Resources(StateStore store, List<AuditListener> listeners) {
    this.store = store;
    this.listeners = List.copyOf(listeners);
  }

  StateStore store() {
    return store;
  }

  void handOverTo(Resources next) {
    successor = next;
  }

  Optional<IOException> auditFailure() {
    return listeners.stream()
        .flatMap(
            listener -> listener instanceof AuditLog log ? log.failure().stream() : Stream.empty())
        .findFirst();
  }

  /** Closes everything, even if a listener fails to close. */
  void close() {
    IllegalStateException failure = null;
    for (AuditListener listener : listeners) {
      try {
        if (listener instanceof AutoCloseable closeable && !isHandedOver(listener)) {
          closeable.close();
        }
      } catch (Exception e) {
        failure =
            failure == null
                ? new IllegalStateException("a listener failed to close: " + e.getMessage(), e)
                : failure;
      }
    }
    if (!isHandedOver(store)) {
      store.close();
    }
    if (failure != null) {
      throw failure;
    }
  }

  private boolean isHandedOver(Object resource) {
    for (Resources later = successor; later != null; later = later.successor) {
      if (later.store.equals(resource) || later.listeners.stream().anyMatch(resource::equals)) {
        return true;
      }
    }
    return false;
  }
}
