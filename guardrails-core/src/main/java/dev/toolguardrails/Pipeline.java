package dev.toolguardrails;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.policy.StateStore;
import java.util.List;
import java.util.function.UnaryOperator;

/** The way that every call goes: inspection, admission, a decision, and its record. Thread-safe. */
final class Pipeline {
  private final Shortcut shortcut;
  private final Inspector inspector;
  private final Admission admission;
  private final Decisions decisions;
  private final Recorder recorder;

  /** Whether a call that passes inspection needs nothing but to be counted. */
  private final boolean direct;

  Pipeline(
      Settings settings,
      Shortcut shortcut,
      Inspector inspector,
      Admission admission,
      Recorder recorder,
      StateStore store) {
    this.shortcut = shortcut;
    this.inspector = inspector;
    this.admission = admission;
    this.decisions = new Decisions(settings, store);
    this.recorder = recorder;
    this.direct = !settings.restricts() && settings.listeners.isEmpty();
  }

  Decision check(ToolCall call) {
    if (!direct) {
      return check(List.of(call), UnaryOperator.identity()).get(0).decision();
    }
    if (shortcut.passes(call)) {
      recorder.countUsual(decisions.endsStreak(call, null));
      return Decision.allow(call);
    }
    Verdict verdict = decisions.decide(inspector.inspect(call), null);
    recorder.count(verdict);
    return verdict.decision();
  }

  /** Blocks, at any level, a call that was allowed and that its tool then refused. */
  Decision refusedByTool(ToolCall call, String reason) {
    long start = System.nanoTime();
    Review review = inspector.identify(call).blocked(Refusals.refusedByTool(call.name(), reason));
    Recorder.Entry entry = recorder.entry(List.of(decisions.refusedByTool(review)), start);
    entry.tellRequired();
    return entry.tellOthers().get(0).decision();
  }

  /**
   * Decides on calls that run together or not at all.
   *
   * @param lastStep may block a call that has passed inspection
   */
  List<Verdict> check(List<ToolCall> calls, UnaryOperator<Review> lastStep) {
    long start = System.nanoTime();
    Admission.Attempt attempt =
        admission.admit(
            calls.stream()
                .map(inspector::inspect)
                .map(review -> review.isBlocked() ? review : lastStep.apply(review))
                .toList());
    boolean admitted = attempt.reviews().stream().noneMatch(Review::isBlocked);
    Recorder.Entry entry = recorder.entry(decisions.decide(attempt.reviews()), start);
    if (!entry.tellRequired() && admitted) {
      admitted = false;
      entry = recorder.entry(decisions.unrecorded(attempt.reviews()), start);
      entry.tellRequired();
    }
    if (admitted) {
      attempt.confirm();
    } else {
      attempt.cancel();
    }
    return entry.tellOthers();
  }
}
