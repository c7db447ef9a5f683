package dev.toolguardrails.hostile;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;

/** The guards that each hostile call is sent to. */
enum Setup {
  DEFAULT,
  /** Repair, and a listener that must hear of each call and its values. */
  AUDITED;

  Guardrails.Builder guard() {
    return switch (this) {
      case DEFAULT -> Guardrails.builder();

      case AUDITED -> Guardrails.builder().repair().listener(new Auditor());
    };
  }

  private static final class Auditor implements AuditListener {
    @Override
    public void onEvent(AuditEvent event) {}

    @Override
    public boolean isRequired() {
      return true;
    }

    @Override
    public boolean wantsValues() {
      return true;
    }
  }
}
