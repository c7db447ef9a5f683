package dev.toolguardrails.cli;

/** How the process ends. */
final class ExitStatus {
  static final int OK = 0;

  /** A call was not allowed, or lint found a fault. */
  static final int FAULTS_FOUND = 1;

  /** The command could not do its job. To the host of a hook, this blocks the call. */
  static final int FAILED = 2;

  private ExitStatus() {}
}
