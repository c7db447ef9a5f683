package dev.toolguardrails.redis;

import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;
import redis.embedded.RedisServer;
import redis.embedded.core.RedisServerBuilder;

/** A real Redis server on a free local port. */
final class LocalRedis implements AutoCloseable {
  private final int port;
  private final RedisServer server;

  LocalRedis(String... settings) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    RedisServerBuilder builder = RedisServer.newRedisServer().port(port).setting("save \"\"");
    Stream.of(settings).forEach(builder::setting);
    server = builder.build();
    start();
  }

  int port() {
    return port;
  }

  /** The address, with a time-out that a busy machine does not reach. */
  URI address(String credentials) {
    return URI.create("redis://" + credentials + "127.0.0.1:" + port + "?timeoutMillis=30000");
  }

  StateStore open() {
    return StateStore.open(address(""));
  }

  Jedis client() {
    return new Jedis("127.0.0.1", port, 30_000);
  }

  void start() throws IOException {
    server.start();
  }

  @Override
  public void close() throws IOException {
    server.stop();
  }
}
