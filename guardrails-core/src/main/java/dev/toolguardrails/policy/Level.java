package dev.toolguardrails.policy;

/**
 * What happens to a call whose arguments are wrong, from most lenient to strictest. No level
 * relaxes permission, budgets, approval or size limits.
 */
public enum Level {
  /** Arguments are not checked. */
  DISABLED,
  /** The call runs; its faults are logged and audited. */
  SOFT,
  /** The call runs, and the model is told of its faults beside the result. */
  WARNING,
  /** The call is blocked. The default. */
  STRICT
}
