package check;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.GuardMetrics;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import redis.embedded.RedisServer;

/** Uses each library that the guard stands on, and then checks what that did not reach. */
public class Libraries {
  private static final String CONFIG =
      """
      version: 1
      packs: [composio]
      tools:
        order: {required: [item]}
      policy:
        budgets: [{calls: 1}]
      """;

  /** A bean, so that Jackson's mapper is used too. */
  public record Item(String name) {}

  public static void main(String[] jars) throws Exception {
    use(CONFIG);
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    RedisServer redis =
        RedisServer.newRedisServer().bind("127.0.0.1").port(port).setting("save \"\"").build();
    redis.start();
    try {
      use(CONFIG + "stateStore: redis://127.0.0.1:" + port);
    } finally {
      redis.stop();
    }
    Linkage.check(jars);
  }

  private static void use(String config) {
    MeterRegistry meters = new SimpleMeterRegistry();
    GuardMetrics metrics = GuardMetrics.builder(meters).build();
    try (Guardrails guard = GuardrailsConfig.parse(config).listener(metrics).build()) {
      metrics.monitor(guard::stats);
      Map<String, Object> valid = Map.of("item", new Item("tea"));
      List<Outcome> outcomes =
          Stream.of(Map.<String, Object>of(), valid, valid)
              .map(sent -> ToolCall.named("order").arguments(sent).runId("r").agentId("a").build())
              .map(call -> guard.check(call).outcome())
              .toList();
      int counted = meters.find("guardrails.checks").counters().size();
      if (!outcomes.equals(List.of(Outcome.RETRY, Outcome.ALLOW, Outcome.DENY)) || counted != 3) {
        throw new AssertionError(outcomes + " with " + counted + " counters");
      }
    }
  }
}
