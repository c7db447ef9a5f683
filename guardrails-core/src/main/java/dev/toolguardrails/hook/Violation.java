package dev.toolguardrails.hook;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One reason why a call is not right. Immutable and thread-safe. */
public final class Violation {
  /** The stable name of a kind of fault. */
  public enum Code {
    /** A required field is absent, null, empty or blank. */
    MISSING_REQUIRED_FIELD,
    /** A value has the wrong JSON type. */
    INVALID_FIELD_TYPE,
    /** A value has the right type but is not allowed. */
    INVALID_FIELD_VALUE,
    /** The tool has no such field. */
    UNKNOWN_FIELDS,
    /** A cross-field rule or a custom check failed. */
    VALIDATION_ERROR,
    /** The arguments are not exactly one JSON object. */
    MALFORMED_ARGUMENTS,
    /** No such tool is on offer. */
    UNKNOWN_TOOL,
    /** The tool has been replaced. */
    DEPRECATED_TOOL,
    /** The call is over a size limit. */
    INPUT_TOO_LARGE,
    /** The caller may not use the tool, or lacks approval. */
    POLICY_VIOLATION,
    /** The run has used up its calls or its time. */
    BUDGET_EXCEEDED,
    /** The guard, a custom check or something they depend on failed. */
    INTERNAL_ERROR
  }

  private final Code code;
  private final String path;
  private final String message;

  private Violation(Code code, String path, String message) {
    this.code = requireNonNull(code, "code");
    this.path = requireNonNull(path, "path");
    this.message = requireNonNull(message, "message");
  }

  /** A violation at a JSON Pointer into the arguments; the empty path is the call as a whole. */
  public static Violation of(Code code, String path, String message) {
    return new Violation(code, path, message);
  }

  /** The kind of fault. */
  public Code code() {
    return code;
  }

  /** A JSON Pointer into the arguments, such as {@code /items/0/sku}; empty for the whole call. */
  public String path() {
    return path;
  }

  /** One line for the model: what was expected, what came, and how to fix it. */
  public String message() {
    return message;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Violation that
        && code == that.code
        && path.equals(that.path)
        && message.equals(that.message);
  }

  @Override
  public int hashCode() {
    return Objects.hash(code, path, message);
  }

  @Override
  public String toString() {
    return code + " " + message;
  }
}
