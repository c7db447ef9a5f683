package dev.toolguardrails.redis;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.exceptions.JedisException;

/** Puts off until first use a transport that connects as soon as it is made. */
final class LazyTransport implements Transport {
  private final Supplier<Transport> connect;
  private volatile @Nullable Transport connected;
  private boolean closed;

  /** Given to all who were queued behind the attempt, so that they do not each make their own. */
  private @Nullable JedisException failure;

  LazyTransport(Supplier<Transport> connect) {
    this.connect = connect;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return transport().get(key);
  }

  @Override
  public @Nullable Object eval(byte[] script, List<byte[]> keys, List<byte[]> arguments) {
    return transport().eval(script, keys, arguments);
  }

  @Override
  public void refresh() {
    Transport known = connected;
    if (known != null) {
      known.refresh();
    }
    synchronized (this) {
      failure = null;
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    Transport known = connected;
    if (known != null) {
      known.close();
    }
  }

  private Transport transport() {
    Transport known = connected;
    return known == null ? connect() : known;
  }

  private synchronized Transport connect() {
    Transport known = connected;
    if (known != null) {
      return known;
    }
    if (closed) {
      throw new JedisException("the store is closed");
    }
    if (failure != null) {
      throw failure;
    }
    try {
      known = connect.get();
      connected = known;
      return known;
    } catch (JedisException e) {
      // Only an outage is followed by a refresh.
      failure = Failure.of(e).isAnswer() ? null : e;
      throw e;
    }
  }
}
