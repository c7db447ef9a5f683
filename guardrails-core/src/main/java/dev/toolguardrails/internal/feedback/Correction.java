package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Placeholder;
import java.util.List;

/**
 * The model's own call with every guess made, and placeholders for the rest. It is for the
 * application; a message shows the more careful {@link Draft}.
 */
record Correction(String tool, ObjectNode arguments) {
  /** A misspelt key can hide a misspelt value. */
  private static final int GUESSING_PASSES = 2;

  /** Goes on from where repair had to stop, by guessing. */
  static Correction of(Signature tool, Repair lossless, JsonLimits limits) {
    Repair guessed = lossless;
    for (int pass = 0; pass < GUESSING_PASSES && !guessed.result().isValid(); pass++) {
      ObjectNode next = guess(tool, guessed, limits);
      if (next.equals(guessed.arguments())) {
        break;
      }
      guessed = tool.repair(next, limits);
    }
    ObjectNode arguments = guessed.arguments().deepCopy();
    guessed.result().faults().forEach(fault -> blankOut(fault, arguments));
    return new Correction(tool.name(), arguments);
  }

  ToolCall applyTo(ToolCall call) {
    return call.toBuilder().name(tool).arguments(arguments).build();
  }

  private static ObjectNode guess(Signature tool, Repair from, JsonLimits limits) {
    List<Fault> faults = Feedback.kept(from.result().faults());
    Guesses guesses = new Guesses(tool, from.arguments(), faults, limits);
    ObjectNode arguments = guesses.unwrapped().orElse(from.arguments()).deepCopy();
    if (guesses.unwrapped().isEmpty()) {
      for (Fault fault : faults) {
        guesses.value(fault).ifPresent(value -> fault.at().set(arguments, value));
        guesses.moves(fault).forEach(move -> Edits.move(arguments, move));
      }
    }
    return arguments;
  }

  private static void blankOut(Fault fault, ObjectNode arguments) {
    Location at = fault.at();
    if (fault.kind() == Fault.Kind.UNKNOWN) {
      Edits.remove(arguments, at);
    } else if (fault.kind() != Fault.Kind.RULE && !at.isRoot()) {
      at.set(arguments, TextNode.valueOf(Placeholder.of(Holes.name(at))));
    }
  }
}
