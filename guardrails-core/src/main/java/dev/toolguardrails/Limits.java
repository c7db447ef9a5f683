package dev.toolguardrails;

import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.text.Require;

/**
 * The most that a guard reads of a call. A call over a limit is refused with {@code
 * INPUT_TOO_LARGE} at every enforcement level. Immutable and thread-safe.
 */
public final class Limits {
  private static final Limits DEFAULTS =
      new Limits(new JsonLimits(8 << 20, 64, 1_000), 512, 10_000_000, 3);

  final JsonLimits json;
  final int nameLength;
  final int patternSteps;
  final int callDepth;

  private Limits(JsonLimits json, int nameLength, int patternSteps, int callDepth) {
    this.json = json;
    this.nameLength = nameLength;
    this.patternSteps = patternSteps;
    this.callDepth = callDepth;
  }

  /** The default limits. */
  public static Limits defaults() {
    return DEFAULTS;
  }

  /** A copy with the most characters of argument text; 8 Mi by default. */
  public Limits withArgumentsLength(int characters) {
    return with(
        new JsonLimits(
            Require.atLeast(characters, 2, "argumentsLength"), json.depth(), json.numberLength()));
  }

  /** A copy with the deepest nesting of objects and arrays, up to 256; 64 by default. */
  public Limits withNesting(int levels) {
    return with(
        new JsonLimits(
            json.length(),
            Require.between(levels, 1, JsonLimits.MAX_DEPTH, "nesting"),
            json.numberLength()));
  }

  /** A copy with the most characters of one number, up to 100,000; 1,000 by default. */
  public Limits withNumberLength(int characters) {
    int most = JsonLimits.DOCUMENT.numberLength();
    return with(
        new JsonLimits(
            json.length(), json.depth(), Require.between(characters, 1, most, "numberLength")));
  }

  /** A copy with the most characters of a tool's name; 512 by default. */
  public Limits withNameLength(int characters) {
    return new Limits(json, Require.atLeast(characters, 1, "nameLength"), patternSteps, callDepth);
  }

  /** A copy with the steps that matching patterns may take for a call; 10 million by default. */
  public Limits withPatternSteps(int steps) {
    return new Limits(json, nameLength, Require.atLeast(steps, 1, "patternSteps"), callDepth);
  }

  /** A copy with how deep calls may be carried inside calls; 3 by default, and 1 is a batch. */
  public Limits withCallDepth(int levels) {
    return new Limits(json, nameLength, patternSteps, Require.atLeast(levels, 1, "callDepth"));
  }

  private Limits with(JsonLimits changed) {
    return new Limits(changed, nameLength, patternSteps, callDepth);
  }
}
