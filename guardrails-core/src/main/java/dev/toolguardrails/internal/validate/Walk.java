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

  /** Few references cannot blow up, and the usual call should not pay for a memo. */
  private static final int REFERENCES_BEFORE_MEMO = 32;

  private final Validator validator;
  private final Conventions conventions;
  private final boolean runsChecks;
  private @Nullable Map<List<Object>, Fault> faults;
  private @Nullable Map<Question, Answer> memo;
  private @Nullable StepBudget steps;
  private @Nullable RuntimeException checkFailure;
  private int trials;
  private int literalTrials;
  private int references;
  private boolean sawUnlistedField;

  Walk(Validator validator, boolean runsChecks) {
    this.validator = validator;
    this.conventions = validator.conventions();
    this.runsChecks = runsChecks;
  }

  boolean check(Schema schema, JsonNode value, Location at, @Nullable Evaluated outer) {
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
    return valid
        && (schema.notes().checks().isEmpty()
            || runChecks(schema.notes().checks(), Fault.Kind.CHECK, value, at));
  }

  /** Checks against a schema that many references share, at most once for each value. */
  boolean checkShared(Schema schema, JsonNode value, Location at, @Nullable Evaluated outer) {
    if (++references <= REFERENCES_BEFORE_MEMO
        || (schema.composition() == null && (trials == 0 || !value.isContainerNode()))) {
      return check(schema, value, at, outer);
    }
    if (memo == null) {
      memo = new HashMap<>();
    }
    Map<Question, Answer> answers = memo;
    Question question = new Question(schema, value, outer != null, readsAsWritten());
    Answer answer = answers.get(question);
    if (answer == null || (!answer.valid && goesOn(false) && !at.equals(answer.reportedAt))) {
      Evaluated evaluated = Evaluated.within(outer);
      answer = new Answer(check(schema, value, at, evaluated), evaluated, trials == 0 ? at : null);
      answers.put(question, answer);
    }
    Evaluated.merge(answer.evaluated, outer);
    return answer.valid;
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

  /** A trial in which a blank string is present: where failing is good, strictness is lenience. */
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
    boolean valid = true;
    for (int i = 0; runsChecks && i < checks.size() && !Placeholder.is(value); i++) {
      try {
        Optional<String> problem = checks.get(i).apply(value);
        valid &=
            problem.isEmpty() || fail(Fault.of(kind, at, value, Text.line(problem.get(), 300)));
      } catch (RuntimeException e) {
        checkFailure = e;
      }
    }
    return valid;
  }

  boolean finds(EcmaPattern pattern, String text) {
    if (steps == null) {
      steps = new StepBudget(conventions.patternSteps());
    }
    return pattern.find(text, steps);
  }

  /** Some schema met a field it does not list, so the undeclared-field rule has work to do. */
  void noteUnlistedField() {
    sawUnlistedField = true;
  }

  boolean sawUnlistedField() {
    return sawUnlistedField;
  }

  Shape shapeOf(Schema schema) {
    return Shape.of(List.of(schema), this);
  }

  Shape shapeAt(Location at) {
    return Shape.of(validator.roots(), this).at(at);
  }

  Conventions conventions() {
    return conventions;
  }

  Collection<Fault> faults() {
    return faults == null ? List.of() : faults.values();
  }

  @Nullable RuntimeException checkFailure() {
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
