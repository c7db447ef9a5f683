package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.NameFeedback;
import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.StateStore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steps that judge one call by itself, which the calls inside it go through too. Thread-safe.
 */
final class Inspector {
  private final Limits limits;
  private final Names names;
  private final ArgumentChecks arguments;
  private final Levels levels;
  private final InnerCalls innerCalls;
  private final Rewrites rewrites;
  private final OwnSteps steps;

  Inspector(Settings settings, Names names, StateStore store) {
    this.limits = settings.limits;
    this.names = names;
    this.arguments = new ArgumentChecks(settings);
    this.levels = new Levels(settings, store);
    this.innerCalls = new InnerCalls(settings, arguments);
    this.rewrites = new Rewrites(settings);
    this.steps = new OwnSteps(settings.steps);
  }

  /** Judges a call that the model proposed. */
  Review inspect(ToolCall call) {
    return inspect(call, null, null);
  }

  /** Finds a call's tool and reads its arguments, and judges neither. */
  Review identify(ToolCall call) {
    return Review.of(call, names.find(call, null)).running(call, arguments.read(call));
  }

  /**
   * Judges a call.
   *
   * @param known its arguments, where the call that carries it has read them already
   */
  private Review inspect(ToolCall call, @Nullable JsonNode known, @Nullable Outer outer) {
    Review valid = validate(call, known, outer);
    Review review = valid;
    try {
      if (!review.isBlocked()) {
        review =
            steps.apply(valid, outer, (changed, around) -> validateAgain(changed, valid, around));
      }
      return review.isBlocked() ? review : RuleChecks.apply(review);
    } catch (Throwable e) {
      return failed(review, e);
    }
  }

  private Review validateAgain(ToolCall changed, Review valid, @Nullable Outer outer) {
    return validate(changed, rewrites.keepingBlanks(arguments.read(changed), valid), outer);
  }

  private Review validate(ToolCall call, @Nullable JsonNode known, @Nullable Outer outer) {
    if (call.name().length() > limits.nameLength) {
      return Review.of(call, names.nothing(call))
          .blocked(
              Refusals.tooLarge(
                  call.name(),
                  "the tool's name is longer than the limit of "
                      + limits.nameLength
                      + " characters"));
    }
    Review review = null;
    try {
      review = checkName(call, outer);
      if (!review.isBlocked()) {
        review = checkArguments(review, known == null ? arguments.read(review.call()) : known);
      }
      review = review.isBlocked() ? review : innerCalls.inspect(review, outer, this::inspect);
      return review.isBlocked() ? review : rewrites.apply(review);
    } catch (Throwable e) {
      return failed(review == null ? Review.of(call, names.nothing(call)) : review, e);
    }
  }

  /** Whether the name leads to a tool, and the caller may use it. No level relaxes either. */
  private Review checkName(ToolCall call, @Nullable Outer outer) {
    Target target = names.find(call, outer);
    Review review = Review.of(call, target);
    Target.Replacement replacement = target.replacement();
    // An old name must neither reveal a forbidden tool nor be a way around the rule.
    boolean forbidden = replacement != null && !replacement.tool().access().isOpenTo(call);
    if (!target.exists()) {
      return review.blocked(
          replacement == null || forbidden
              ? names.unknown(call, outer)
              : names.deprecated(call, replacement));
    }
    String refusal = forbidden ? Access.NOT_ALLOWED : target.tool().access().refusalOf(call);
    if (refusal != null) {
      return review.blocked(Refusals.denied(call.name(), refusal));
    }
    String name = target.tool().id().name();
    if (!name.equals(call.name())) {
      review =
          review
              .running(call.toBuilder().name(name).build(), review.arguments())
              .noting(
                  Notes.NONE.repaired(List.of("corrected the tool's name to " + Text.name(name))));
    }
    return names.isFadingOut(target)
        ? review.noting(review.notes().warning(List.of(NameFeedback.stillRuns(name))))
        : review;
  }

  /**
   * Finds the faults of the arguments, or of an old name that still exists, and lets the level
   * judge them.
   */
  private Review checkArguments(Review review, JsonNode sent) {
    ResolvedTool tool = review.tool();
    ToolCall call = review.call();
    Target.Replacement replacement = review.target().replacement();
    Strictness strictness = levels.configured(tool, call, sent);
    ArgumentChecks.Checked checked = ArgumentChecks.Checked.unchanged(call, sent);
    if (strictness.level() != Level.DISABLED) {
      checked =
          replacement == null
              ? arguments.check(tool, call, sent)
              : checked.withFaults(names.deprecated(call, replacement));
    }
    if (!checked.repairs().isEmpty()) {
      // A repair may have uncovered the action.
      strictness = levels.configured(tool, checked.call(), checked.arguments());
    }
    if (checked.failure() == null) {
      strictness = levels.earned(strictness, tool, call, checked.faults() == null);
    }
    Notes notes = review.notes().repaired(checked.repairs()).failed(checked.failure());
    return enforce(
        review.checked(checked.call(), checked.arguments(), strictness, notes),
        strictness.level(),
        checked.faults());
  }

  private static Review enforce(Review review, Level level, @Nullable Feedback faults) {
    if (faults == null || level == Level.DISABLED) {
      return review;
    }
    if (level == Level.STRICT) {
      return review.blocked(faults);
    }
    boolean warns = level == Level.WARNING && faults.outcome() == Outcome.RETRY;
    return review.noting(
        review
            .notes()
            .tolerating(faults.findings())
            .warning(warns ? List.of(faults.warning()) : List.of()));
  }

  private static Review failed(Review review, Throwable failure) {
    String name = review.proposed().name();
    if (failure instanceof JsonSyntaxException e
        && e.kind() == JsonSyntaxException.Kind.TOO_LARGE) {
      return review.blocked(Refusals.tooLarge(name, String.valueOf(e.getMessage())));
    }
    if (failure instanceof StepBudget.ExhaustedException) {
      return review.blocked(
          Refusals.tooLarge(name, "matching a value against its pattern takes too many steps"));
    }
    boolean tooLarge =
        failure instanceof OutOfMemoryError
            && review.proposed().argumentsJson().length() > Limits.LARGE_CALL;
    return review
        .noting(review.notes().failed(failure))
        .blocked(
            tooLarge
                ? Refusals.tooLarge(name, "checking it takes more memory than is free")
                : Refusals.internalError(name, "The call could not be checked."));
  }
}
