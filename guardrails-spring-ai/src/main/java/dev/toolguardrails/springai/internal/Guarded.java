package dev.toolguardrails.springai.internal;

/** A manager or an advisor that a guard made. */
public interface Guarded {
  /** The guard that made it. */
  Object guard();
}
