package dev.toolguardrails.benchmarks;

/** The least that a JVM can do, against which the hook's start is measured. */
public final class Hello {
  private Hello() {}

  /** Prints a greeting. */
  public static void main(String[] args) {
    System.out.println("Hello");
  }
}
