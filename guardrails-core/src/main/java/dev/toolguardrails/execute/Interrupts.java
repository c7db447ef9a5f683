package dev.toolguardrails.execute;

/** Lets the records of a cancelled call be written. */
final class Interrupts {
  private Interrupts() {}

  /** Runs an action with the thread's interrupt put aside, then puts it back. */
  static void deferDuring(Runnable action) {
    boolean interrupted = Thread.interrupted();
    try {
      action.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
