package dev.toolguardrails.internal.gate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.schema.ToolContract;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks calls for the executor, and tells it what the guard has worked out about them. */
public interface Gate {
  /** The attribute in which an application gives a call its idempotency key. */
  String IDEMPOTENCY_KEY = "idempotencyKey";

  /** What the executor needs of a call to run it. */
  interface Demand {
    /**
     * Says what the model must fix, if anything. The call is then blocked at every level.
     *
     * @param arguments a missing node if they are no JSON object
     */
    Optional<String> problem(ToolCall call, JsonNode arguments, ToolContract contract);
  }

  /**
   * A decision, the contract of its tool, and what hides the call's secrets; null unless it is
   * allowed.
   */
  record Checked(Decision decision, ToolContract contract, @Nullable Redaction redaction) {}

  /** Checks calls that run together or not at all. */
  List<Checked> check(List<ToolCall> calls, Demand demand);

  static Gate of(GateHolder guard) {
    return guard.gate;
  }
}
