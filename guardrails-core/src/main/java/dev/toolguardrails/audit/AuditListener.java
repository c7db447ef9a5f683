package dev.toolguardrails.audit;

/**
 * Hears of every decision, on the caller's thread, before the tool runs. It must be thread-safe.
 */
@FunctionalInterface
public interface AuditListener {
  /** Takes an event. It should return quickly. */
  void onEvent(AuditEvent event);

  /**
   * Whether a call must be blocked when this listener throws; false by default, and the exception
   * is only logged. Required listeners hear first.
   */
  default boolean isRequired() {
    return false;
  }

  /** Whether events should hold arguments and results, with secrets redacted; false by default. */
  default boolean wantsValues() {
    return false;
  }
}
