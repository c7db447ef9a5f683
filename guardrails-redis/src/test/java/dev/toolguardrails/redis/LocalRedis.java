package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.policy.StateStore;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.embedded.core.ExecutableProvider;

/**
 * A real Redis server on a free local port. The program is the one that the test dependency
 * embedded-redis carries, or the one that the system property {@code redis.server} names.
 */
final class LocalRedis implements AutoCloseable {
  private static final String PROGRAM = program();

  /** A cluster node also listens this far above its port. */
  private static final int BUS_OFFSET = 10_000;

  private final int port = freePort();
  private final Path folder =
      Files.createTempDirectory(Files.createDirectories(Path.of("target/redis")), "")
          .toAbsolutePath();
  private final List<String> command = new ArrayList<>(List.of(PROGRAM, "redis.conf"));
  private Process process;

  LocalRedis(String... settings) throws IOException {
    List<String> lines = new ArrayList<>(List.of("bind 127.0.0.1", "port " + port));
    lines.addAll(List.of(settings));
    if (lines.stream().anyMatch(line -> line.startsWith("sentinel "))) {
      command.add("--sentinel");
    } else {
      lines.addAll(List.of("save \"\"", "repl-diskless-sync-delay 0"));
    }
    Files.write(folder.resolve("redis.conf"), lines);
    start();
  }

  int port() {
    return port;
  }

  HostAndPort node() {
    return new HostAndPort("127.0.0.1", port);
  }

  /** The address, with a time-out that a busy machine does not reach. */
  URI address(String credentials) {
    return URI.create("redis://" + credentials + node() + "?timeoutMillis=30000");
  }

  StateStore open() {
    return StateStore.open(address(""));
  }

  Jedis client() {
    return new Jedis("127.0.0.1", port, 30_000);
  }

  void start() throws IOException {
    File log = folder.resolve("redis.log").toFile();
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log)
            .start();
    Eventually.holds(
        () -> assertThat(log).content().containsAnyOf("Ready to accept", "+monitor master"));
  }

  /** Stops the process where it is. The system still accepts connections and data for it. */
  void freeze() {
    signal("STOP");
  }

  void thaw() {
    signal("CONT");
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private void signal(String name) {
    String kill = "kill -" + name + " " + process.pid();
    try {
      assertThat(new ProcessBuilder("sh", "-c", kill).start().onExit().join().exitValue()).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** One below those that the system hands out, so that nothing takes it during a restart. */
  private static int freePort() {
    InetAddress local = InetAddress.getLoopbackAddress();
    for (int attempt = 0; attempt < 100; attempt++) {
      int port = ThreadLocalRandom.current().nextInt(12_000, 22_000);
      try (ServerSocket own = new ServerSocket(port, 1, local)) {
        new ServerSocket(port + BUS_OFFSET, 1, local).close();
        return own.getLocalPort();
      } catch (IOException taken) {
        // Try another.
      }
    }
    throw new IllegalStateException("no free port");
  }

  private static String program() {
    try {
      String own = System.getProperty("redis.server");
      return own == null ? ExecutableProvider.newJarResourceProvider().get().getPath() : own;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
