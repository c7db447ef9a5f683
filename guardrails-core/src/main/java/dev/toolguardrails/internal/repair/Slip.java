package dev.toolguardrails.internal.repair;

/** A way of writing arguments that is not JSON but can be read. */
public enum Slip {
  CODE_FENCE("removed the code fence"),
  DOUBLE_ENCODING("decoded the arguments from a string"),
  PYTHON_LITERALS("read Python literals as JSON"),
  TRAILING_COMMA("removed a trailing comma"),
  RAW_LINE_BREAK("escaped a raw line break or tab"),
  /** Never repaired: from a model that is not escaping, a backslash and an n may be just that. */
  MIXED_LINE_BREAKS("");

  private final String change;

  Slip(String change) {
    this.change = change;
  }

  /** What repair does about it. */
  String change() {
    return change;
  }
}
