package dev.toolguardrails.internal.repair;

/** A way of writing arguments that is not JSON but has only one reading. */
public enum Slip {
  CODE_FENCE("removed the code fence"),
  DOUBLE_ENCODING("decoded the arguments from a string"),
  PYTHON_LITERALS("read Python literals as JSON"),
  TRAILING_COMMA("removed a trailing comma"),
  RAW_LINE_BREAK("escaped a raw line break or tab");

  private final String change;

  Slip(String change) {
    this.change = change;
  }

  /** What repair does about it. */
  String change() {
    return change;
  }
}
