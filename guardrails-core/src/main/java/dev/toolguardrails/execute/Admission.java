package dev.toolguardrails.execute;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a job of an allowed call, if the executor can run it safely. Thread-safe. */
final class Admission {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedExecutor.class);

  private final Duration defaultTimeout;

  Admission(Duration defaultTimeout) {
    this.defaultTimeout = defaultTimeout;
  }

  Job admit(ToolCall call, ToolContract contract, Sources.Offer offer) throws Refusal {
    // A relaxed enforcement level lets through what no source could be given.
    ToolSource source = offer.owners().get(call.name());
    if (source == null
        || call.tools().filter(tools -> tools.get(call.name()).isEmpty()).isPresent()) {
      throw misconfigured(call, "no tool of exactly that name is on offer");
    }
    ObjectNode arguments;
    try {
      arguments = call.arguments();
    } catch (IllegalArgumentException e) {
      throw invalid(call, "The arguments must be one JSON object.");
    }
    Duration timeout = contract.timeout().orElse(defaultTimeout);
    return new Job(call, arguments, contract, source, timeout, key(call, arguments, contract));
  }

  private static @Nullable String key(ToolCall call, ObjectNode arguments, ToolContract contract)
      throws Refusal {
    if (contract.idempotency().isEmpty() && contract.risk().orElse(Risk.WRITE) != Risk.READ) {
      throw misconfigured(call, "its contract declares neither the risk read nor an idempotency");
    }
    if (contract.idempotency().orElse(null) != ToolContract.Idempotency.KEYED) {
      return null;
    }
    String given = call.attributes().getOrDefault(GuardedExecutor.IDEMPOTENCY_KEY, "");
    if (!given.isBlank()) {
      return given;
    }
    if (contract.idempotencyKeyField().isPresent()) {
      return keyInField(call, arguments, contract.idempotencyKeyField().get());
    }
    // Some providers number their calls from zero in every answer, so an id alone is no key.
    if (call.id().orElse("").isBlank() || call.runId().orElse("").isBlank()) {
      throw misconfigured(
          call, "the application gave it neither an idempotency key nor a run id and a call id");
    }
    return Json.hash(
        Json.array().add(call.runId().get()).add(call.roundId().orElse("")).add(call.id().get()));
  }

  private static String keyInField(ToolCall call, ObjectNode arguments, String field)
      throws Refusal {
    JsonNode key = arguments.path(field);
    if (key.isNumber()) {
      return Json.canonical(key);
    }
    if (!key.isTextual() || Text.isBlank(key.textValue())) {
      throw invalid(call, Text.name(field) + " must be a string that is new for each action.");
    }
    return key.textValue();
  }

  private static Refusal invalid(ToolCall call, String fault) {
    return new Refusal(
        Ending.verbatim(
            Status.BLOCKED,
            "⚠️ Invalid "
                + Text.name(call.name())
                + " call. "
                + fault
                + "\nThe call did not run. Fix it and send it again."));
  }

  private static Refusal misconfigured(ToolCall call, String reason) {
    LOG.warn("{} cannot run: {}", Text.name(call.name()), reason);
    return new Refusal(Ending.of(Status.MISCONFIGURED, Text.name(call.name()), reason));
  }
}
