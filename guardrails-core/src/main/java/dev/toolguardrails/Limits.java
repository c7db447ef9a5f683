package dev.toolguardrails;

import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.text.Require;

/**
 * The most that a guard reads of a call. A call over a limit is refused with {@code
 * INPUT_TOO_LARGE} at every enforcement level. Immutable and thread-safe.
 */
public final class Limits {
  private static final Limits DEFAULTS =
      new Limits(JsonLimits.ARGUMENTS, 512, 10_000_000, 3, 1_000);

  /** From this many characters, running out of memory is put down to the call. */
  static final int LARGE_CALL = 512 << 10;

  final JsonLimits json;
  final int nameLength;
  final int patternSteps;
  final int callDepth;
  final int innerCalls;

  private Limits(JsonLimits json, int nameLength, int patternSteps, int callDepth, int innerCalls) {
    this.json = json;
    this.nameLength = nameLength;
    this.patternSteps = patternSteps;
    this.callDepth = callDepth;
    this.innerCalls = innerCalls;
  }

  /** The default limits. */
  public static Limits defaults() {
    return DEFAULTS;
  }

  /** A copy with the most characters of argument text; 8 Mi by default. */
  public Limits withArgumentsLength(int characters) {
    Require.atLeast(characters, 2, "argumentsLength");
    return with(new JsonLimits(characters, json.depth(), json.numberLength(), json.values()));
  }

  /** A copy with the deepest nesting of objects and arrays, up to 256; 64 by default. */
  public Limits withNesting(int levels) {
    Require.between(levels, 1, JsonLimits.MAX_DEPTH, "nesting");
    return with(new JsonLimits(json.length(), levels, json.numberLength(), json.values()));
  }

  /** A copy with the most characters of one number, up to 100,000; 1,000 by default. */
  public Limits withNumberLength(int characters) {
    Require.between(characters, 1, JsonLimits.DOCUMENT.numberLength(), "numberLength");
    return with(new JsonLimits(json.length(), json.depth(), characters, json.values()));
  }

  /**
   * A copy with the most JSON values in the arguments, counting each object, array and scalar;
   * 250,000 by default. It bounds memory, since a parsed value can be 50 times as large as its
   * text.
   */
  public Limits withValues(int count) {
    Require.atLeast(count, 1, "values");
    return with(new JsonLimits(json.length(), json.depth(), json.numberLength(), count));
  }

  /** A copy with the most characters of a tool's name; 512 by default. */
  public Limits withNameLength(int characters) {
    return new Limits(
        json, Require.atLeast(characters, 1, "nameLength"), patternSteps, callDepth, innerCalls);
  }

  /** A copy with the steps that matching patterns may take for a call; 10 million by default. */
  public Limits withPatternSteps(int steps) {
    return new Limits(
        json, nameLength, Require.atLeast(steps, 1, "patternSteps"), callDepth, innerCalls);
  }

  /** A copy with how deep calls may be carried inside calls; 3 by default, and 1 is a batch. */
  public Limits withCallDepth(int levels) {
    return new Limits(
        json, nameLength, patternSteps, Require.atLeast(levels, 1, "callDepth"), innerCalls);
  }

  /**
   * A copy with the most calls that one call may carry, at all depths together; 1,000 by default.
   */
  public Limits withInnerCalls(int calls) {
    return new Limits(
        json, nameLength, patternSteps, callDepth, Require.atLeast(calls, 1, "innerCalls"));
  }

  private Limits with(JsonLimits changed) {
    return new Limits(changed, nameLength, patternSteps, callDepth, innerCalls);
  }
}
