package dev.toolguardrails.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers the allowed calls whose tool asked the client for input, so that the request which
 * brings it is not charged and approved as a new call. Each pause lets one request through, from
 * the same caller with the same arguments; any other is checked in full. Thread-safe.
 */
record RoundTrips(StateStore store) {
  private static final Logger LOG = LoggerFactory.getLogger(McpGuard.class);
  private static final String KEY_PREFIX = "mcp-round:1:";
  private static final String WAITING = "waiting";

  /** As long as the SDK takes a {@code requestState} back by default. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  void pause(ToolCall proposed, @Nullable String requestState, Decision allowed) {
    ObjectNode paused = Json.object();
    if (!allowed.call().argumentsJson().equals(proposed.argumentsJson())) {
      paused.put("arguments", allowed.call().argumentsJson());
    }
    allowed.warnings().forEach(paused.putArray("warnings")::add);
    try {
      store.update(
          key(proposed, requestState),
          PATIENCE,
          old -> counted(paused, old == null ? 1 : Json.parse(old).path(WAITING).asInt() + 1));
    } catch (RuntimeException e) {
      warn(e);
    }
  }

  /** The decision that allowed the call which this request continues, if there is one. */
  Optional<Decision> resume(ToolCall proposed, @Nullable String requestState) {
    AtomicReference<@Nullable JsonNode> taken = new AtomicReference<>();
    try {
      store.update(
          key(proposed, requestState),
          PATIENCE,
          old -> {
            ObjectNode paused = old == null ? null : (ObjectNode) Json.parse(old);
            taken.set(paused);
            return paused == null ? null : counted(paused, paused.path(WAITING).asInt() - 1);
          });
    } catch (RuntimeException e) {
      warn(e);
      return Optional.empty();
    }
    return Optional.ofNullable(taken.get()).map(paused -> decision(proposed, paused));
  }

  private static Decision decision(ToolCall proposed, JsonNode paused) {
    String arguments = paused.path("arguments").asText(proposed.argumentsJson());
    return Decision.builder(Outcome.ALLOW, proposed.toBuilder().arguments(arguments).build())
        .warnings(Json.strings(paused.path("warnings")))
        .build();
  }

  private static @Nullable String counted(ObjectNode paused, int waiting) {
    return waiting > 0 ? Json.write(paused.put(WAITING, waiting)) : null;
  }

  private static String key(ToolCall call, @Nullable String requestState) {
    String identity =
        Json.write(
            Arrays.asList(
                call.name(),
                call.argumentsJson(),
                requestState,
                call.runId().orElse(null),
                call.agentId().orElse(null),
                new TreeSet<>(call.scopes()),
                new TreeMap<>(call.attributes())));
    return KEY_PREFIX + Json.hash(Json.array().add(identity));
  }

  private static void warn(RuntimeException failure) {
    LOG.warn(
        "The state store failed with {}, so a call's next round trip is checked as a new call",
        failure.getClass().getName());
  }
}
