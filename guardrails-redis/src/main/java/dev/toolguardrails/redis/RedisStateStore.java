package dev.toolguardrails.redis;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.policy.StateStore;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.Connection;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * A {@link StateStore} in one Redis server. Thread-safe. It connects when first used and starts no
 * thread, so a guard can be built, and can validate, while Redis is down.
 *
 * <p>An operation that fails throws {@link IllegalStateException}, whose message never holds the
 * password. After Redis could not be reached, operations fail at once for a second.
 */
public final class RedisStateStore implements StateStore {
  private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(1);

  private record Outage(long since, String message) {}

  private final RedisAddress address;
  private final String prefix;
  private final List<Lane> lanes;
  private volatile @Nullable Outage outage;
  private volatile boolean closed;

  private RedisStateStore(Builder builder) {
    address = builder.address;
    prefix = builder.prefix;
    HostAndPort server = new HostAndPort(address.host(), address.port());
    JedisClientConfig config = builder.clientConfig();
    lanes =
        Stream.generate(() -> new Lane(() -> new Connection(server, config)))
            .limit(builder.connections)
            .toList();
  }

  /**
   * Starts a store at {@code redis://[[user]:password@]host[:port][/database]}, or {@code
   * rediss://} for TLS. The query may set {@code prefix} and {@code timeoutMillis}.
   *
   * @throws IllegalArgumentException if the address has another form
   */
  public static Builder builder(URI address) {
    return new Builder(RedisAddress.parse(requireNonNull(address, "address")));
  }

  @Override
  public Optional<String> get(String key) {
    return inLane(key, lane -> Optional.ofNullable(lane.get(prefix + key)));
  }

  @Override
  public void update(String key, Duration timeToLive, UnaryOperator<@Nullable String> change) {
    if (!inLane(key, lane -> lane.update(prefix + key, timeToLive, change))) {
      throw new IllegalStateException("Redis at " + address + " has too many writers for one key");
    }
  }

  /** Closes the connections; later operations fail. */
  @Override
  public void close() {
    closed = true;
    for (Lane lane : lanes) {
      synchronized (lane) {
        lane.disconnect();
      }
    }
  }

  @Override
  public String toString() {
    return "RedisStateStore[" + address + "]";
  }

  private <T> T inLane(String key, Function<Lane, T> operation) {
    Lane lane = lanes.get(Math.floorMod(key.hashCode(), lanes.size()));
    synchronized (lane) {
      // Asked inside the lock, so that threads queued behind a time-out do not each wait out their
      // own.
      requireUsable();
      try {
        return operation.apply(lane);
      } catch (JedisException e) {
        throw failure(e);
      }
    }
  }

  private void requireUsable() {
    if (closed) {
      throw new IllegalStateException("the store for Redis at " + address + " is closed");
    }
    Outage last = outage;
    if (last != null && System.nanoTime() - last.since() < REST_NANOS) {
      throw new IllegalStateException(last.message());
    }
  }

  /** The cause is put into words and left out, since its own message may quote the password. */
  private IllegalStateException failure(JedisException failure) {
    String reason = address.withoutPassword(rootMessage(failure));
    if (!(failure instanceof JedisConnectionException)) {
      return new IllegalStateException("Redis at " + address + " refused: " + reason);
    }
    String message = "Redis at " + address + " cannot be reached: " + reason;
    outage = new Outage(System.nanoTime(), message);
    return new IllegalStateException(message);
  }

  private static String rootMessage(Throwable failure) {
    if (failure.getCause() != null) {
      return rootMessage(failure.getCause());
    }
    Throwable[] attempts = failure.getSuppressed();
    return attempts.length > 0 ? rootMessage(attempts[0]) : String.valueOf(failure.getMessage());
  }

  /** Builds a {@link RedisStateStore}. Not thread-safe. */
  public static final class Builder {
    private final RedisAddress address;
    private String prefix;
    private Duration timeout = Duration.ofSeconds(2);
    private int connections = 16;
    private @Nullable SSLContext sslContext;

    private Builder(RedisAddress address) {
      this.address = address;
      prefix = address.options().getOrDefault("prefix", "guardrails:");
      String millis = address.options().get("timeoutMillis");
      if (millis != null) {
        timeout(Duration.ofMillis(Long.parseLong(millis)));
      }
    }

    /** Sets what every key starts with; {@code guardrails:} by default. */
    public Builder prefix(String text) {
      prefix = requireNonNull(text, "prefix");
      return this;
    }

    /** Sets how long to wait for a connection, and for each answer; 2 seconds by default. */
    public Builder timeout(Duration limit) {
      timeout = Require.positive(limit, "timeout");
      return this;
    }

    /** Sets the most connections, each opened when first needed; 16 by default. */
    public Builder connections(int most) {
      connections = Require.between(most, 1, 1_024, "connections");
      return this;
    }

    /**
     * Sets whom to trust, and any client certificate, for a {@code rediss://} address; the JVM's by
     * default. The server's name is always checked against its certificate.
     */
    public Builder sslContext(SSLContext context) {
      Require.that(address.tls(), "sslContext needs a rediss:// address");
      sslContext = requireNonNull(context, "sslContext");
      return this;
    }

    /** Returns the store, without connecting. */
    public RedisStateStore build() {
      return new RedisStateStore(this);
    }

    @SuppressWarnings("deprecation") // SslOptions, the successor, cannot take an SSLContext.
    private JedisClientConfig clientConfig() {
      long millis = Math.max(1, TimeUnit.MILLISECONDS.convert(timeout));
      DefaultJedisClientConfig.Builder config =
          DefaultJedisClientConfig.builder()
              .serverDefaultProtocol()
              .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
              .timeoutMillis((int) Math.min(millis, Integer.MAX_VALUE))
              .user(address.user())
              .password(address.password())
              .database(address.database());
      if (address.tls()) {
        SSLParameters parameters = new SSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        config
            .ssl(true)
            .sslParameters(parameters)
            .sslSocketFactory(sslContext == null ? null : sslContext.getSocketFactory());
      }
      return config.build();
    }
  }
}
