package dev.toolguardrails.execute;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.gate.Gate;
import dev.toolguardrails.internal.text.Text;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Takes calls to their end, under one guard and one list of tools. */
record Dispatch(
    Guardrails guard,
    Sources.Offer offer,
    Admission admission,
    IdempotencyKeys keys,
    Runner runner,
    InstantSource clock) {
  ToolResult one(ToolCall call) {
    Gate.Checked checked = check(List.of(call)).get(0);
    Decision decision = checked.decision();
    if (!decision.isAllowed()) {
      return blocked(decision);
    }
    try {
      return run(decision, admission.admit(checked, offer));
    } catch (Refusal refusal) {
      return refused(decision, refusal.ending());
    }
  }

  /** Runs the calls in order, up to the first that fails, and none unless all can start. */
  List<ToolResult> all(List<ToolCall> calls) {
    List<Gate.Checked> checked = check(calls);
    List<Decision> decisions = checked.stream().map(Gate.Checked::decision).toList();
    Map<Integer, Ending> refusals = new HashMap<>();
    List<Job> jobs =
        decisions.stream().allMatch(Decision::isAllowed) ? admitAll(checked, refusals) : List.of();
    boolean admitted = jobs.size() == decisions.size();
    List<ToolResult> results = new ArrayList<>();
    for (int i = 0; i < decisions.size(); i++) {
      Decision decision = decisions.get(i);
      if (!decision.isAllowed()) {
        results.add(blocked(decision));
      } else if (admitted && (i == 0 || !results.get(i - 1).isError())) {
        results.add(run(decision, jobs.get(i)));
      } else {
        String reason =
            admitted
                ? "an earlier call of its batch failed"
                : "another call of its batch was refused";
        results.add(
            refused(
                decision,
                refusals.getOrDefault(
                    i, Ending.of(Status.SKIPPED, Text.name(decision.call().name()), reason))));
      }
    }
    return List.copyOf(results);
  }

  private List<Job> admitAll(List<Gate.Checked> allowed, Map<Integer, Ending> refusals) {
    List<Job> jobs = new ArrayList<>();
    Map<String, IdempotencyKeys.Entry> inBatch = new HashMap<>();
    for (int i = 0; i < allowed.size(); i++) {
      try {
        Job job = admission.admit(allowed.get(i), offer);
        if (job.key() != null) {
          keys.preview(job, guard.stateStore());
          IdempotencyKeys.Entry entry = keys.entry(job);
          if (!inBatch.computeIfAbsent(entry.id(), id -> entry).equals(entry)) {
            throw new Refusal(IdempotencyKeys.conflict(job));
          }
        }
        jobs.add(job);
      } catch (Refusal refusal) {
        refusals.put(i, refusal.ending());
      }
    }
    return jobs;
  }

  private List<Gate.Checked> check(List<ToolCall> calls) {
    return Gate.of(guard).check(calls.stream().map(offer::attachTo).toList(), Admission::problem);
  }

  private ToolResult run(Decision decision, Job job) {
    Trail trail = new Trail(guard, clock, job);
    Supplier<Ending> start =
        () ->
            trail.started()
                ? runner.run(job)
                : job.end(Status.UNAVAILABLE, "it could not be recorded in the audit log");
    Ending ending = job.key() == null ? start.get() : keys.once(job, guard.stateStore(), start);
    return new ToolResult(decision, trail.finished(ending));
  }

  private ToolResult refused(Decision allowed, Ending ending) {
    new Trail(guard, clock, allowed.call()).finished(ending);
    return new ToolResult(allowed, ending);
  }

  private static ToolResult blocked(Decision decision) {
    return new ToolResult(decision, Ending.verbatim(Status.BLOCKED, decision.systemMessage()));
  }
}
