package dev.toolguardrails.redis;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.JedisClientConfig;

/** Turns an address and its settings into a transport, without connecting. */
record Dialer(
    RedisAddress address, Duration timeout, int connections, @Nullable SSLContext sslContext) {
  Transport transport() {
    JedisClientConfig config = config(address.user(), address.password(), address.database());
    return switch (address.topology()) {
      case SINGLE -> new SingleServer(address, config);
      case CLUSTER -> new LazyTransport(() -> new Cluster(address, config, connections));
      case SENTINEL -> {
        JedisClientConfig sentinels =
            config(
                address.options().get("sentinelUser"),
                address.options().get("sentinelPassword"),
                0);
        yield new LazyTransport(() -> new Sentinels(address, config, sentinels, connections));
      }
    };
  }

  @SuppressWarnings("deprecation") // SslOptions, the successor, cannot take an SSLContext.
  private JedisClientConfig config(@Nullable String user, @Nullable String password, int database) {
    long millis = Math.max(1, TimeUnit.MILLISECONDS.convert(timeout));
    DefaultJedisClientConfig.Builder config =
        DefaultJedisClientConfig.builder()
            .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
            .timeoutMillis((int) Math.min(millis, Integer.MAX_VALUE))
            .user(user)
            .password(password)
            .database(database);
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
