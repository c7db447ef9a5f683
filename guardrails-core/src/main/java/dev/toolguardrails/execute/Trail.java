package dev.toolguardrails.execute;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.json.Secrets;
import dev.toolguardrails.internal.text.Text;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a guard's listeners what becomes of one allowed call. */
final class Trail {
  private static final int NAME_LENGTH = 200;
  private static final int RESULT_LENGTH = 16_384;

  private final Guardrails guard;
  private final InstantSource clock;
  private final ToolCall call;
  private final Secrets secrets;
  private final @Nullable JsonNode arguments;
  private final @Nullable String argumentsHash;
  private final long since = System.nanoTime();

  /** The trail of a call that was refused before it became a job. */
  Trail(Guardrails guard, InstantSource clock, ToolCall call) {
    this(guard, clock, call, new Redaction(List.of()), null);
  }

  Trail(Guardrails guard, InstantSource clock, Job job) {
    this(guard, clock, job.call(), job.redaction(), job.arguments());
  }

  private Trail(
      Guardrails guard,
      InstantSource clock,
      ToolCall call,
      Redaction redaction,
      @Nullable JsonNode sent) {
    this.guard = guard;
    this.clock = clock;
    this.call = call;
    secrets = new Secrets(redaction, sent == null ? Json.object() : sent);
    // Redacted as the guard does it, so that a call has one hash in all its events.
    arguments = sent == null ? null : redaction.apply(sent);
    argumentsHash = arguments == null ? null : Json.hash(arguments);
  }

  /** Returns whether the tool may run. */
  boolean started() {
    return guard.publish(
        event(AuditEvent.Type.TOOL_CALL_STARTED)
            .arguments(arguments == null ? null : Json.write(arguments))
            .build());
  }

  Ending finished(Ending ending) {
    ToolOutput output = ending.output();
    String result = output == null ? secrets.mask(ending.text()) : output.masked(secrets).text();
    AuditEvent event =
        event(AuditEvent.Type.TOOL_CALL_FINISHED)
            .duration(Duration.ofNanos(System.nanoTime() - since))
            .result(Text.clip(result, RESULT_LENGTH))
            .error(output == null ? ending.status().name() : null)
            .build();
    Interrupts.deferDuring(() -> guard.publish(event));
    return ending;
  }

  private AuditEvent.Builder event(AuditEvent.Type type) {
    return AuditEvent.builder(type, clock.instant(), Text.clip(call.name(), NAME_LENGTH))
        .idsOf(call)
        .knownTool(call.tools().flatMap(tools -> tools.get(call.name())).isPresent())
        .argumentsHash(argumentsHash);
  }
}
