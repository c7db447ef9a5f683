package dev.toolguardrails.execute;

/** Ends a call before its tool starts. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Ending ending;

  Refusal(Ending ending) {
    super(null, null, false, false);
    this.ending = ending;
  }

  Ending ending() {
    return ending;
  }
}
