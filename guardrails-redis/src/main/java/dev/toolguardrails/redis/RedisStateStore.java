package dev.toolguardrails.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.policy.StateStore;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.UnifiedJedis;
import redis.clients.jedis.util.Pool;

/**
 * A {@link StateStore} in Redis: one server, Sentinel or Cluster. Thread-safe. It connects when
 * first used, so a guard can be built, and can validate, while Redis is down.
 *
 * <p>An operation that fails throws {@link IllegalStateException}, whose message never holds the
 * password. Once Redis has failed to answer, operations fail at once until it answers again, which
 * a daemon thread finds out. An update counts once even if its answer is lost. One that failed but
 * did reach Redis is taken back then, unless the value has changed since.
 */
public final class RedisStateStore implements StateStore {
  private static final int MOST_ROUNDS = 1_000;
  private static final long PAUSE_STEP_NANOS = 100_000;
  private static final long LONGEST_PAUSE_NANOS = 5_000_000;

  private final Redis redis;
  private final String label;
  private final String prefix;
  private final Writes writes;

  /** A key always takes the same lane, so only processes compete in Redis, not their threads. */
  private final List<ReentrantLock> lanes;

  private RedisStateStore(Builder builder, Redis redis, String label) {
    this.redis = redis;
    this.label = label;
    prefix = builder.prefix;
    writes = new Writes(prefix);
    lanes = Stream.generate(ReentrantLock::new).limit(builder.connections).toList();
  }

  /**
   * Starts a store at one of these addresses, with {@code rediss} in place of {@code redis} for
   * TLS. The query may set {@code prefix} and {@code timeoutMillis}.
   *
   * <ul>
   *   <li>{@code redis://[[user]:password@]host[:port][/database]}
   *   <li>{@code redis-sentinel://[[user]:password@]host[:port],...[/database]?primary=name}, where
   *       the hosts are sentinels. They get {@code sentinelUser} and {@code sentinelPassword} from
   *       the query.
   *   <li>{@code redis-cluster://[[user]:password@]host[:port],...}
   * </ul>
   *
   * @throws IllegalArgumentException if the address has another form
   */
  public static Builder builder(URI address) {
    return new Builder(RedisAddress.parse(requireNonNull(address, "address")));
  }

  /**
   * Starts a store on a thread-safe client of yours, such as a {@code RedisClient}, {@code
   * JedisPooled} or {@code JedisCluster}. Its own time-outs and retries apply, and closing the
   * store leaves it open.
   */
  public static Builder builder(UnifiedJedis client) {
    return new Builder(Clients.of(requireNonNull(client, "client")));
  }

  /** Like {@link #builder(UnifiedJedis)}, for a {@code JedisPool} or {@code JedisSentinelPool}. */
  public static Builder builder(Pool<Jedis> pool) {
    return new Builder(Clients.of(requireNonNull(pool, "pool")));
  }

  @Override
  public Optional<String> get(String key) {
    return inLane(key, () -> Optional.ofNullable(text(read(key))));
  }

  @Override
  public void update(String key, Duration timeToLive, UnaryOperator<@Nullable String> change) {
    if (!inLane(key, () -> compareAndSet(key, timeToLive, change))) {
      throw new IllegalStateException(redis.name() + " has too many writers for one key");
    }
  }

  /** Closes the connections that the store opened; later operations fail. */
  @Override
  public void close() {
    redis.close();
  }

  @Override
  public String toString() {
    return "RedisStateStore[" + label + "]";
  }

  private <T> T inLane(String key, Supplier<T> operation) {
    // Before the lock, whose holder may still be waiting out a time-out.
    redis.requireUsable();
    ReentrantLock lane = lanes.get(Math.floorMod(key.hashCode(), lanes.size()));
    // Pools, and the sockets of virtual threads, fail on a thread that is interrupted.
    boolean interrupted = Thread.interrupted();
    lane.lock();
    try {
      return operation.get();
    } finally {
      lane.unlock();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Returns false if other processes changed the key first, round after round. */
  private boolean compareAndSet(
      String key, Duration timeToLive, UnaryOperator<@Nullable String> change) {
    for (int round = 1; round <= MOST_ROUNDS; round++) {
      byte[] seen = read(key);
      if (redis.write(writes.replace(key, seen, change.apply(text(seen)), timeToLive))) {
        return true;
      }
      LockSupport.parkNanos(
          ThreadLocalRandom.current()
              .nextLong(Math.min(round * PAUSE_STEP_NANOS, LONGEST_PAUSE_NANOS)));
    }
    return false;
  }

  private byte @Nullable [] read(String key) {
    return redis.read((prefix + key).getBytes(UTF_8));
  }

  private static @Nullable String text(byte @Nullable [] bytes) {
    return bytes == null ? null : new String(bytes, UTF_8);
  }

  /** Builds a {@link RedisStateStore}. Not thread-safe. */
  public static final class Builder {
    private @Nullable RedisAddress address;
    private @Nullable Transport client;
    private String prefix = "guardrails:";
    private Duration timeout = Duration.ofSeconds(2);
    private int connections = 16;
    private @Nullable SSLContext sslContext;

    private Builder(RedisAddress address) {
      this.address = address;
      prefix = address.options().getOrDefault("prefix", prefix);
      String millis = address.options().get("timeoutMillis");
      if (millis != null) {
        timeout(Duration.ofMillis(Long.parseLong(millis)));
      }
    }

    private Builder(Transport client) {
      this.client = client;
    }

    /** Sets what every key starts with; {@code guardrails:} by default. */
    public Builder prefix(String text) {
      prefix = requireNonNull(text, "prefix");
      return this;
    }

    /**
     * Sets how long to wait for a connection, and for each answer; 2 seconds by default. A client
     * of yours waits by its own settings, but once it has been silent for this long, further
     * operations fail at once.
     */
    public Builder timeout(Duration limit) {
      timeout = Require.positive(limit, "timeout");
      return this;
    }

    /** Sets the most operations at once, each of which takes a connection; 16 by default. */
    public Builder connections(int most) {
      connections = Require.between(most, 1, 1_024, "connections");
      return this;
    }

    /**
     * Sets whom to trust, and any client certificate, for a {@code rediss://} address; the JVM's by
     * default. The server's name is always checked against its certificate.
     */
    public Builder sslContext(SSLContext context) {
      Require.that(address != null && address.tls(), "sslContext needs a rediss:// address");
      sslContext = requireNonNull(context, "sslContext");
      return this;
    }

    /** Returns the store, without connecting. */
    public RedisStateStore build() {
      if (address == null) {
        Redis redis = new Redis(requireNonNull(client), "Redis", text -> text, timeout);
        return new RedisStateStore(this, redis, "the application's client");
      }
      Transport transport = new Dialer(address, timeout, connections, sslContext).transport();
      Redis redis = new Redis(transport, "Redis at " + address, address::withoutPasswords, timeout);
      return new RedisStateStore(this, redis, address.toString());
    }
  }
}
