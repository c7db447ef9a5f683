package dev.toolguardrails.cli;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.cli.recording.RecordedCall;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation.Code;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Rule;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges recorded calls as the guard would have, and knows what it could not judge. */
final class Replay implements AutoCloseable {
  /** Concurrent writers leave a log out of order by up to this much. */
  private static final Duration JITTER = Duration.ofSeconds(1);

  private final PolicyRules rules;
  private final Guardrails whole;

  /** Guards that leave out the kinds of rule which a call gives no means to judge. */
  private final Map<Set<Rule.Kind>, Guardrails> guards = new HashMap<>();

  private Instant now = Instant.EPOCH;
  private Instant latest = Instant.EPOCH;
  private long calls;
  private long undefined;
  private long untimed;
  private long unrelated;
  private boolean allAllowed = true;

  Replay(Guardrails.Builder builder) {
    rules = new PolicyRules(builder);
    whole = builder.listener(this::countUndefined).clock(() -> now).build();
    builder.stateStore(whole.stateStore());
    guards.put(Set.of(), whole);
  }

  Decision check(RecordedCall recorded) {
    calls++;
    Set<Rule.Kind> leftOut = EnumSet.noneOf(Rule.Kind.class);
    if (!advance(recorded.time()) && rules.has(Rule.Kind.RATE)) {
      leftOut.add(Rule.Kind.RATE);
      untimed++;
    }
    ToolCall call = recorded.call();
    if (call.runId().isEmpty() && call.agentId().isEmpty()) {
      // A guard counts all such calls as one run; here they are unrelated.
      call = call.toBuilder().runId("\0" + calls).build();
      if (rules.has(Rule.Kind.ORDER)) {
        leftOut.add(Rule.Kind.ORDER);
        unrelated++;
      }
    }
    Decision decision =
        guards.computeIfAbsent(leftOut, kinds -> rules.without(kinds).build()).check(call);
    allAllowed &= decision.isAllowed();
    return decision;
  }

  boolean isEmpty() {
    return calls == 0;
  }

  boolean allAllowed() {
    return allAllowed;
  }

  /** What the verdicts do not show, a sentence each. */
  List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    if (undefined > 0) {
      caveats.add(
          Text.count(undefined, "call")
              + " had no definition to be checked against; give definitions with --tools.");
    }
    if (untimed > 0) {
      caveats.add(
          "Rates were not applied to "
              + Text.count(untimed, "call")
              + " with no time, or out of order.");
    }
    if (unrelated > 0) {
      caveats.add(
          "Order rules were not applied to " + Text.count(unrelated, "call") + " in no run.");
    }
    return caveats;
  }

  @Override
  public void close() {
    whole.close();
  }

  private void countUndefined(AuditEvent event) {
    boolean refusedByName =
        event.codes().contains(Code.UNKNOWN_TOOL) || event.codes().contains(Code.DEPRECATED_TOOL);
    if (event.outcome().isPresent() && !event.isKnownTool() && !refusedByName) {
      undefined++;
    }
  }

  /** Sets the clock to a call's time, and returns whether a rate can go by it. */
  private boolean advance(@Nullable Instant time) {
    if (time == null) {
      return false;
    }
    boolean inOrder = !time.isBefore(latest.minus(JITTER));
    latest = time.isAfter(latest) ? time : latest;
    now = inOrder ? latest : time;
    return inOrder;
  }
}
