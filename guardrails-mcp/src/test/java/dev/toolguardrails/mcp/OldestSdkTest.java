package dev.toolguardrails.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.execute.GuardedExecutor;
import java.io.File;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs a guarded server and the client in a process that has only the oldest SDK we support. */
@Timeout(240)
class OldestSdkTest {
  /** Prints what a guarded server answers to a client that checks nothing itself. */
  static final class Client {
    public static void main(String[] args) throws Exception {
      System.out.println(
          Client.class.getResource("/io/modelcontextprotocol/modern/McpSchema.class"));
      try (McpTools tools =
          McpTools.stdio("shop", ShopServer.command("stdio").toArray(String[]::new))
              .allow("*")
              .timeout(Duration.ofMinutes(2))
              .connect()) {
        GuardedExecutor unchecked = Calls.unchecked(tools);
        for (String arguments : new String[] {"{}", "{'item':'tea'}"}) {
          System.out.println(unchecked.execute(Calls.call("order", arguments).build()).text());
        }
      }
    }
  }

  @Test
  void guardsAServerAndCallsIt() throws Exception {
    String classPath =
        Stream.concat(
                Stream.of(System.getProperty("oldestSdk") + File.separator + "*"),
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                    .filter(entry -> !entry.contains("modelcontextprotocol")))
            .collect(joining(File.pathSeparator));
    Process client =
        new ProcessBuilder(ShopServer.command(classPath, Client.class))
            .redirectErrorStream(true)
            .start();

    assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
        .as("no modern package, the guard's message, and the tool's answer")
        .startsWith("null")
        .contains("Invalid order call. Missing required fields: item.")
        .contains("ordered tea");
    assertThat(client.waitFor()).isZero();
  }
}
