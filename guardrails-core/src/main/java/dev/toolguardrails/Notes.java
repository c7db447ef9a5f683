package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Finding;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the steps have to say of a call besides blocking it.
 *
 * @param tolerated the faults that a relaxed level let through
 * @param approvalReasons why a rule or a step wants a person's approval
 * @param approvals the ids of the stored approvals that the decision rests on
 * @param failure what a check or an approver threw, for the log
 */
record Notes(
    List<Finding> tolerated,
    List<String> warnings,
    List<String> repairs,
    List<String> approvalReasons,
    List<String> approvals,
    @Nullable Throwable failure) {

  static final Notes NONE = new Notes(List.of(), List.of(), List.of(), List.of(), List.of(), null);

  Notes tolerating(List<Finding> more) {
    return more.isEmpty()
        ? this
        : new Notes(plus(tolerated, more), warnings, repairs, approvalReasons, approvals, failure);
  }

  Notes warning(List<String> more) {
    return more.isEmpty()
        ? this
        : new Notes(tolerated, plus(warnings, more), repairs, approvalReasons, approvals, failure);
  }

  Notes repaired(List<String> more) {
    return more.isEmpty()
        ? this
        : new Notes(tolerated, warnings, plus(repairs, more), approvalReasons, approvals, failure);
  }

  Notes needingApproval(String reason) {
    return new Notes(
        tolerated, warnings, repairs, plus(approvalReasons, List.of(reason)), approvals, failure);
  }

  Notes restingOn(List<String> more) {
    return more.isEmpty()
        ? this
        : new Notes(tolerated, warnings, repairs, approvalReasons, plus(approvals, more), failure);
  }

  Notes failed(@Nullable Throwable cause) {
    return cause == null
        ? this
        : new Notes(tolerated, warnings, repairs, approvalReasons, approvals, cause);
  }

  private static <T> List<T> plus(List<T> known, List<T> more) {
    return known.isEmpty() ? more : Stream.concat(known.stream(), more.stream()).toList();
  }
}
