package dev.toolguardrails.execute;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * An allowed call with all that running it takes.
 *
 * @param key the idempotency key, if the tool is keyed
 */
record Job(
    ToolCall call,
    ObjectNode arguments,
    ToolContract contract,
    Redaction redaction,
    ToolSource source,
    Duration timeout,
    @Nullable String key) {
  /** The tool's name, safe to show. */
  String name() {
    return Text.name(call.name());
  }

  boolean isRead() {
    return contract.risk().orElse(Risk.WRITE) == Risk.READ;
  }

  boolean isRepeatable() {
    return contract
        .idempotency()
        .map(ToolContract.Idempotency.SAFE_TO_REPEAT::equals)
        .orElse(isRead());
  }

  Ending end(ToolResult.Status status, String reason) {
    return Ending.of(status, name(), reason);
  }
}
