package dev.toolguardrails.cli.report;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation.Code;

/** Counts what the policy, and the people it asked, did with the calls of one tool. */
final class PolicyTally {
  long denied;
  long overLimit;
  long outOfOrder;
  long asked;
  long approved;
  long rejected;

  static boolean counts(AuditEvent event) {
    return event.type() == AuditEvent.Type.APPROVAL_GRANTED
        || event.type() == AuditEvent.Type.APPROVAL_REJECTED
        || event.codes().contains(Code.POLICY_VIOLATION)
        || event.codes().contains(Code.BUDGET_EXCEEDED);
  }

  void add(AuditEvent event) {
    Outcome outcome = event.outcome().orElse(null);
    if (event.type() == AuditEvent.Type.APPROVAL_GRANTED) {
      approved++;
    } else if (event.type() == AuditEvent.Type.APPROVAL_REJECTED) {
      rejected++;
    } else if (outcome == Outcome.ASK) {
      asked++;
    } else if (event.codes().contains(Code.BUDGET_EXCEEDED)) {
      overLimit++;
    } else if (outcome == Outcome.RETRY) {
      outOfOrder++;
    } else {
      denied++;
    }
  }

  long total() {
    return denied + overLimit + outOfOrder + asked + approved + rejected;
  }
}
