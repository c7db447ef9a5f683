package dev.toolguardrails.mcp;

import dev.toolguardrails.execute.ToolException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The current session with a server, opened anew when the last one has ended. Thread-safe. */
final class Connection {
  private final Callable<Transport> transports;
  private final Duration timeout;
  private final Runnable onToolsChanged;
  private final Lock opening = new ReentrantLock();
  private volatile @Nullable Session session;
  private volatile boolean closed;

  Connection(Callable<Transport> transports, Duration timeout, Runnable onToolsChanged) {
    this.transports = transports;
    this.timeout = timeout;
    this.onToolsChanged = onToolsChanged;
  }

  boolean isOpen() {
    Session current = session;
    return current != null && current.isOpen();
  }

  /** An open session. A failure to get one says that nothing was delivered. */
  Session session() throws ExecutionException, InterruptedException {
    opening.lockInterruptibly();
    try {
      if (closed) {
        throw new ExecutionException(ToolException.unavailable("the connection is closed"));
      }
      Session current = session;
      if (current != null && current.isOpen()) {
        return current;
      }
      if (current != null) {
        current.retire();
        session = null;
      }
      current = open();
      session = current;
      onToolsChanged.run();
      return current;
    } finally {
      opening.unlock();
    }
  }

  void close() {
    closed = true;
    opening.lock();
    try {
      Optional.ofNullable(session).ifPresent(last -> last.close().join());
      session = null;
    } finally {
      opening.unlock();
    }
  }

  private Session open() throws ExecutionException, InterruptedException {
    Session fresh;
    try {
      fresh = new Session(transports.call(), timeout, onToolsChanged);
    } catch (Exception e) {
      throw new ExecutionException(
          ToolException.unavailable("it could not be started").causedBy(e));
    }
    boolean ready = false;
    try {
      fresh.initialize();
      ready = true;
      return fresh;
    } catch (ExecutionException e) {
      throw new ExecutionException(ToolException.unavailable(Failures.reason(e)).causedBy(e));
    } finally {
      if (!ready) {
        fresh.close().join();
      }
    }
  }
}
