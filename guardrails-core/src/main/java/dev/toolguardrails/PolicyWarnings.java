package dev.toolguardrails;

import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.schema.Risk;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Logs what is probably a mistake in a policy, and would otherwise leave a tool open in silence.
 */
final class PolicyWarnings {
  private static final int QUOTED_LENGTH = 80;

  private PolicyWarnings() {}

  /** Warns of each entry that cannot be a glob of tool names. */
  static void ofEntries(Policy policy) {
    policy
        .globs()
        .forEach(
            (list, globs) ->
                globs.stream()
                    .filter(glob -> !new Glob(glob).isPlausible())
                    .forEach(
                        glob ->
                            Log.policyProblem(
                                list
                                    + " has the entry "
                                    + Text.quote(glob, QUOTED_LENGTH)
                                    + ", which is unlikely to match any tool. An entry is one name, in which only * and ? are wildcards.")));
  }

  /** Warns of the restrictions that a second policy takes away from the first. */
  static void ofReplacing(Policy first, Policy second) {
    List<String> lost = new ArrayList<>();
    Map<String, List<String>> kept = second.globs();
    first
        .globs()
        .forEach(
            (list, globs) -> {
              List<String> now = kept.getOrDefault(list, List.of());
              List<String> gone =
                  globs.stream()
                      .filter(
                          glob -> list.startsWith("allow") ? now.isEmpty() : !now.contains(glob))
                      .toList();
              if (!gone.isEmpty()) {
                lost.add(list + " " + Text.line(gone.toString(), 200));
              }
            });
    if (first.isReadOnly() && !second.isReadOnly()) {
      lost.add("readOnly");
    }
    if (first.needsApproval("", Risk.ADMIN) && !second.needsApproval("", Risk.ADMIN)) {
      lost.add("approval by risk");
    }
    if (first.budgets().stream().anyMatch(budget -> budget.tools().isEmpty())
        && second.budgets().stream().allMatch(budget -> budget.tools().isPresent())) {
      lost.add("the budgets of a run");
    }
    if (!lost.isEmpty()) {
      Log.policyProblem(
          "policy(...) replaced an earlier policy, and so dropped "
              + String.join(", ", lost)
              + ". To add to a policy, use adjustPolicy(...).");
    }
  }
}
