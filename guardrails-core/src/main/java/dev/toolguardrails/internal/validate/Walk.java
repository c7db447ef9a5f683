package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.EcmaPattern;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.text.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One pass of schemas over a value. It collects faults, except inside a trial, which only asks
 * whether a subschema passes and stops at the first one.
 */
final class Walk {
  /** Enough to count the faults of any honest call, and a bound on the memory for the others. */
  static final int MOST_FAULTS = 10_000;

  /** A cheaper answer is worked out again, which keeps the memo small and off the usual call. */
  private static final int WORK_WORTH_REMEMBERING = 64;

  /** Fits a default stack, and the deepest arguments under any schema but a contrived one. */
  private static final int MOST_NESTED_CHECKS = 1_200;

  /** What a walk does beyond the schemas' own keywords. */
  enum Mode {
    /** Nothing: a placeholder is text like any other. */
    KEYWORDS,
    /** Runs custom checks. */
    CHECKS,
    /** Also looks for markup and placeholders. No custom check runs on a placeholder. */
    CHECKS_AND_PLACEHOLDERS
  }

  private final Validator validator;
  private final Conventions conventions;
  private final Mode mode;
  private @Nullable Map<List<Object>, Fault> faults;
  private @Nullable Map<Question, Answer> memo;
  private @Nullable StepBudget steps;
  private @Nullable Throwable checkFailure;
  private int trials;
  private int literalTrials;
  private int depth;
  private long work;
  private boolean sawEmptyValue;
  private boolean sawUnlistedField;

  Walk(Validator validator, Mode mode) {
    this.validator = validator;
    this.conventions = validator.conventions();
    this.mode = mode;
  }

  boolean check(Schema schema, JsonNode value, Location at, @Nullable Evaluated outer) {
    if (++depth > MOST_NESTED_CHECKS) {
      throw new IllegalStateException(
          "the schema applies more than " + MOST_NESTED_CHECKS + " subschemas inside each other");
    }
    work++;
    boolean valid = checkKeywords(schema, value, at, outer);
    depth--;
    return valid;
  }

  private boolean checkKeywords(
      Schema schema, JsonNode value, Location at, @Nullable Evaluated outer) {
    int type = Types.of(value);
    if (!Types.has(schema.types(), type)) {
      return goesOn(false) && fail(Fault.type(at, value, schema.types(), schema.values()));
    }
    if (schema.values() != null && !schema.values().contains(value)) {
      return goesOn(false) && fail(Fault.notListed(at, value, schema.values()));
    }
    Unevaluated unevaluated = schema.unevaluated();
    Evaluated evaluated = unevaluated == null ? outer : new Evaluated();
    boolean valid = checkByType(schema, type, value, at, evaluated);
    if (schema.composition() != null && goesOn(valid)) {
      valid &= schema.composition().check(value, at, evaluated, this);
    }
    if (unevaluated != null && evaluated != null && goesOn(valid)) {
      valid &= unevaluated.check(value, at, evaluated, this);
      Evaluated.merge(evaluated, outer);
    }
    return schema.notes().checks().isEmpty() ? valid : checkCustom(schema, value, at, valid);
  }

  /** A check may rely on what is inside an object, but text that is too short can be filler too. */
  private boolean checkCustom(Schema schema, JsonNode value, Location at, boolean valid) {
    return (valid || (value.isValueNode() && goesOn(false)))
        && runChecks(schema.notes().checks(), Fault.Kind.CHECK, value, at)
        && valid;
  }

  /** Checks against a schema that references share, so that the ways to it cannot multiply. */
  boolean checkShared(Schema schema, JsonNode value, Location at, @Nullable Evaluated outer) {
    Question question = new Question(schema, value, outer != null, readsAsWritten());
    Answer known = memo == null ? null : memo.get(question);
    if (known != null && (known.valid || !goesOn(false) || at.equals(known.reportedAt))) {
      Evaluated.merge(known.evaluated, outer);
      return known.valid;
    }
    long before = work;
    Evaluated evaluated = Evaluated.within(outer);
    boolean valid = check(schema, value, at, evaluated);
    if (work - before >= WORK_WORTH_REMEMBERING) {
      memo = memo == null ? new HashMap<>() : memo;
      memo.put(question, new Answer(valid, evaluated, trials == 0 ? at : null));
      // Whoever comes this way again will not pay for it.
      work = before;
    }
    Evaluated.merge(evaluated, outer);
    return valid;
  }

  /** A trial. What it evaluated counts only if it passes. */
  boolean passes(Schema schema, JsonNode value, Location at, @Nullable Evaluated outer) {
    Evaluated evaluated = Evaluated.within(outer);
    trials++;
    boolean valid = check(schema, value, at, evaluated);
    trials--;
    if (valid) {
      Evaluated.merge(evaluated, outer);
    }
    return valid;
  }

  /** A trial in which blanks, and nulls that the tool allows, are values as in JSON Schema. */
  boolean passesAsWritten(Schema schema, JsonNode value, Location at, @Nullable Evaluated outer) {
    literalTrials++;
    boolean valid = passes(schema, value, at, outer);
    literalTrials--;
    return valid;
  }

  boolean readsAsWritten() {
    return literalTrials > 0;
  }

  /** Whether to keep looking, given whether the value is valid so far. */
  boolean goesOn(boolean valid) {
    return valid || (trials == 0 && (faults == null || faults.size() < MOST_FAULTS));
  }

  /** Notes a fault, once however many schemas find it, and returns false. */
  boolean fail(Fault fault) {
    if (goesOn(false)) {
      if (faults == null) {
        faults = new LinkedHashMap<>();
      }
      faults.putIfAbsent(List.of(fault.kind(), fault.fields(), fault.expected()), fault);
    }
    return false;
  }

  /** A check that throws does not stop the others, so that failing open skips only that one. */
  boolean runChecks(
      List<Function<JsonNode, Optional<String>>> checks,
      Fault.Kind kind,
      JsonNode value,
      Location at) {
    if (mode == Mode.KEYWORDS || (mode == Mode.CHECKS_AND_PLACEHOLDERS && Placeholder.is(value))) {
      return true;
    }
    boolean valid = true;
    for (int i = 0; i < checks.size(); i++) {
      try {
        Optional<String> problem = checks.get(i).apply(value);
        valid &=
            problem.isEmpty() || fail(Fault.of(kind, at, value, Text.line(problem.get(), 300)));
      } catch (Exception | LinkageError | AssertionError e) {
        checkFailure = e;
      }
    }
    return valid;
  }

  boolean finds(EcmaPattern pattern, String text) {
    if (steps == null) {
      steps = new StepBudget(conventions.patternSteps());
    }
    work += text.length() / WORK_WORTH_REMEMBERING;
    return pattern.find(text, steps);
  }

  /** Some schema met a field it does not list, so the undeclared-field rule has work to do. */
  void noteUnlistedField() {
    sawUnlistedField = true;
  }

  boolean sawUnlistedField() {
    return sawUnlistedField;
  }

  /** The empty or null rule has decided something, so reading as written may differ. */
  void noteEmptyValue() {
    sawEmptyValue = true;
  }

  boolean sawEmptyValue() {
    return sawEmptyValue;
  }

  Shape shapeOf(Schema schema) {
    return Shape.of(List.of(schema), this);
  }

  Shape shapeAt(Location at) {
    return Shape.of(validator.roots(), this).at(at);
  }

  /** What the tool's own definition says of a place, whatever curated rules add. */
  Shape definedAt(Location at) {
    return shapeOf(validator.definition()).at(at);
  }

  JsonNode unmarked(JsonNode value) {
    return validator.unmarked(value);
  }

  Conventions conventions() {
    return conventions;
  }

  Collection<Fault> faults() {
    return faults == null ? List.of() : faults.values();
  }

  @Nullable Throwable checkFailure() {
    return checkFailure;
  }

  private boolean checkByType(
      Schema schema, int type, JsonNode value, Location at, @Nullable Evaluated evaluated) {
    return switch (type) {
      case Types.STRING -> schema.string() == null || schema.string().check(value, at, this);
      case Types.INTEGER, Types.FRACTION ->
          schema.number() == null || schema.number().check(value, at, this);
      case Types.OBJECT ->
          schema.object() == null || schema.object().check(value, at, evaluated, this);
      case Types.ARRAY ->
          schema.array() == null || schema.array().check(value, at, evaluated, this);
      default -> true;
    };
  }

  /** Holds the value by identity: hashing a tree would cost as much as checking it. */
  private record Question(Schema schema, JsonNode value, boolean tracked, boolean asWritten) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
      return other instanceof Question that
          && schema == that.schema
          && value == that.value
          && tracked == that.tracked
          && asWritten == that.asWritten;
    }

    @Override
    public int hashCode() {
      return 31 * schema.hashCode() + System.identityHashCode(value);
    }
  }

  private record Answer(
      boolean valid, @Nullable Evaluated evaluated, @Nullable Location reportedAt) {}
}
