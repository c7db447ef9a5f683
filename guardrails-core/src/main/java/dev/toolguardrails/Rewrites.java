package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.Changes;
import dev.toolguardrails.internal.validate.BlankMarker;
import java.util.List;

/**
 * Takes out of a call what only the guard understands: blank markers, and nulls that count as
 * absent. It runs at every level, and after the calls inside, which must see their own markers.
 */
final class Rewrites {
  private final Settings settings;

  Rewrites(Settings settings) {
    this.settings = settings;
  }

  Review apply(Review review) {
    ToolCall call = review.call();
    boolean mayBeMarked = mayBeMarked(call);
    boolean mayHoldNull = mayHoldNull(call);
    Signature tool = review.tool().rules().uncurated();
    if (!(mayBeMarked || mayHoldNull)
        || !review.arguments().isObject()
        || tool.validator().input().isDocument()) {
      return review;
    }
    List<Location> marked = mayBeMarked ? BlankMarker.find(review.arguments()) : List.of();
    List<Location> nulls = mayHoldNull ? absentNulls(tool, review.arguments()) : List.of();
    if (marked.isEmpty() && nulls.isEmpty()) {
      return review;
    }
    // The tree may be part of a batch's, so it is copied either way.
    JsonNode arguments =
        marked.isEmpty()
            ? review.arguments().deepCopy()
            : BlankMarker.takenOff(review.arguments(), marked);
    Changes changes = new Changes();
    marked.forEach(at -> changes.add(at, "took off the " + BlankMarker.TEXT + " marker"));
    for (Location at : nulls) {
      ((ObjectNode) at.up().in(arguments)).remove(at.key());
      changes.add(at, "left out the null");
    }
    return review
        .running(call.toBuilder().arguments(arguments).build(), arguments)
        .noting(review.notes().repaired(changes.lines(tool.redaction())));
  }

  /** The arguments of a call that a step made of a valid one, whose blanks are still meant. */
  JsonNode keepingBlanks(JsonNode changed, Review valid) {
    return mayBeMarked(valid.proposed())
        ? BlankMarker.meantAsIn(valid.arguments(), changed)
        : changed;
  }

  /** Whether the text of a call leaves open that it needs rewriting. */
  boolean mayChange(ToolCall call) {
    return mayBeMarked(call) || mayHoldNull(call);
  }

  private static boolean mayHoldNull(ToolCall call) {
    return call.dropsAbsentNulls() && call.argumentsJson().contains("null");
  }

  private boolean mayBeMarked(ToolCall call) {
    return settings.usesBlankMarker(call) && BlankMarker.mayBeIn(call.argumentsJson());
  }

  /** A schema that cannot be applied is for validation to report, unless the level rules it out. */
  private static List<Location> absentNulls(Signature tool, JsonNode arguments) {
    try {
      return tool.validator().absentNulls(arguments);
    } catch (RuntimeException | StackOverflowError e) {
      Log.ignored("the search for absent nulls", e);
      return List.of();
    }
  }
}
