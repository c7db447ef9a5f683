package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.gate.Gate;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a job of an allowed call, if the executor can run it safely. Thread-safe. */
final class Admission {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedExecutor.class);

  private static final int NAME_LENGTH = 200;

  private final Duration defaultTimeout;

  Admission(Duration defaultTimeout) {
    this.defaultTimeout = defaultTimeout;
  }

  /**
   * What the model must fix before a call can run, also where a relaxed level would let it pass.
   */
  static Optional<String> problem(ToolCall call, JsonNode arguments, ToolContract contract) {
    if (!arguments.isObject()) {
      return Optional.of("The arguments must be one JSON object.");
    }
    return contract
        .idempotencyKeyField()
        .filter(field -> givenKey(call).isBlank() && keyIn(arguments.path(field)).isEmpty())
        .map(field -> Text.name(field) + " must be a string that is new for each action.");
  }

  /** Makes a job of a call that was allowed, and so has no {@link #problem}. */
  Job admit(Gate.Checked allowed, Sources.Offer offer) throws Refusal {
    ToolCall call = allowed.decision().call();
    ToolContract contract = allowed.contract();
    ToolSource source = offer.owners().get(call.name());
    if (source == null) {
      throw misconfigured(call, "no tool of exactly that name is on offer", "");
    }
    ObjectNode arguments = call.arguments();
    Duration timeout = contract.timeout().orElse(defaultTimeout);
    return new Job(
        call,
        arguments,
        contract,
        requireNonNull(allowed.redaction()),
        source,
        timeout,
        key(call, arguments, contract));
  }

  private static @Nullable String key(ToolCall call, ObjectNode arguments, ToolContract contract)
      throws Refusal {
    if (contract.idempotency().isEmpty() && contract.risk().orElse(Risk.WRITE) != Risk.READ) {
      throw misconfigured(
          call,
          "its contract declares neither the risk read nor an idempotency",
          ". To run it with no key and no retry, the application adds .contract(ToolContract.named("
              + Text.quote(call.name(), NAME_LENGTH)
              + ").idempotency(Idempotency.AT_MOST_ONCE).build()) to its guard");
    }
    if (contract.idempotency().orElse(null) != ToolContract.Idempotency.KEYED) {
      return null;
    }
    if (!givenKey(call).isBlank()) {
      return givenKey(call);
    }
    if (contract.idempotencyKeyField().isPresent()) {
      return keyIn(arguments.path(contract.idempotencyKeyField().get())).orElseThrow();
    }
    // Some providers number their calls from zero in every answer, so an id alone is no key.
    if (call.id().orElse("").isBlank() || call.runId().orElse("").isBlank()) {
      throw misconfigured(
          call,
          "the application gave it neither an idempotency key nor a run id and a call id",
          "");
    }
    return Json.hash(
        Json.array().add(call.runId().get()).add(call.roundId().orElse("")).add(call.id().get()));
  }

  private static String givenKey(ToolCall call) {
    return call.attributes().getOrDefault(GuardedExecutor.IDEMPOTENCY_KEY, "");
  }

  private static Optional<String> keyIn(JsonNode value) {
    return value.isNumber()
        ? Optional.of(Json.canonical(value))
        : Optional.ofNullable(value.textValue()).filter(text -> !Text.isBlank(text));
  }

  private static Refusal misconfigured(ToolCall call, String reason, String remedy) {
    LOG.warn("{} cannot run: {}{}", Text.name(call.name()), reason, remedy);
    return new Refusal(Ending.of(Status.MISCONFIGURED, Text.name(call.name()), reason + remedy));
  }
}
