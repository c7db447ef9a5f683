package dev.toolguardrails;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.policy.StateStore;
import java.util.List;

/** The way that every call goes. A step that blocks the call returns false. Thread-safe. */
final class Pipeline {
  private final Names names;
  private final Permissions permissions;
  private final ArgumentChecks arguments;
  private final Levels levels;
  private final InnerCalls innerCalls;
  private final Budgets budgets;
  private final Approvals approvals;
  private final Decisions decisions;
  private final Recorder recorder;

  Pipeline(
      Settings settings,
      Names names,
      Permissions permissions,
      Recorder recorder,
      StateStore store) {
    this.names = names;
    this.permissions = permissions;
    this.arguments = new ArgumentChecks(settings);
    this.levels = new Levels(settings, store);
    this.innerCalls = new InnerCalls(settings, permissions, arguments);
    this.budgets = new Budgets(settings, store);
    this.approvals = new Approvals(settings, permissions);
    this.decisions = new Decisions(settings, store);
    this.recorder = recorder;
  }

  /** Decides on calls that run together or not at all; usually there is just one. */
  List<Decision> check(List<Review> calls) {
    long start = recorder.now();
    boolean passed = true;
    for (Review call : calls) {
      passed &= inspect(call);
    }
    boolean charged = passed && budgets.charge(calls);
    boolean admitted = charged && approvals.obtain(calls);
    List<Decision> decided = decisions.decide(calls);
    if (!recorder.recordRequired(calls, decided, start) && admitted) {
      admitted = false;
      decided = decisions.unrecorded(calls);
      recorder.recordRequired(calls, decided, start);
    }
    if (charged && !admitted) {
      budgets.refund(calls);
    }
    recorder.record(calls, decided, start);
    return decided;
  }

  /** The steps that judge one call by itself, which the calls inside it go through too. */
  private boolean inspect(Review call) {
    try {
      return names.resolve(call)
          && permissions.permit(call)
          && arguments.read(call)
          && levels.choose(call)
          && arguments.validate(call)
          && levels.enforce(call)
          && innerCalls.inspect(call, this::inspect);
    } catch (StepBudget.ExhaustedException e) {
      return call.block(
          Refusals.tooLarge(
              call.proposed.name(), "matching a value against its pattern takes too many steps"));
    } catch (Exception | VirtualMachineError | LinkageError | AssertionError e) {
      call.failure = e;
      return call.block(
          Refusals.internalError(call.proposed.name(), "The call could not be checked."));
    }
  }
}
