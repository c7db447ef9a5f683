package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.KeyFixes;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Placeholder;
import dev.toolguardrails.internal.validate.Size;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The model's own call with what can be fixed fixed, and placeholders for the rest.
 *
 * @param offered whether the message may show it: it is valid, lost nothing and holds no secret
 */
record Correction(String tool, ObjectNode arguments, boolean offered) {
  private static final int LONGEST_OFFERED = 400;

  /** A misspelt key can hide a misspelt value. */
  private static final int GUESSING_PASSES = 2;

  /** Goes on from where repair had to stop, by guessing. */
  static Correction of(Signature tool, Repair lossless, JsonLimits limits) {
    ObjectNode arguments = lossless.arguments().deepCopy();
    List<Fault> faults = lossless.result().faults();
    for (int pass = 0; pass < GUESSING_PASSES && !faults.isEmpty(); pass++) {
      Repair guessed =
          Repair.of(
              tool.name(),
              guess(tool, arguments, faults, limits),
              same -> tool.validator(),
              limits);
      arguments = guessed.arguments();
      faults = guessed.result().faults();
    }
    for (Fault fault : faults) {
      blankOut(fault, arguments);
    }
    boolean offered =
        faults.isEmpty()
            && Json.write(arguments).length() <= LONGEST_OFFERED
            && tool.redaction().apply(arguments).equals(arguments);
    return new Correction(tool.name(), arguments, offered);
  }

  /** The same, for the decision alone. */
  Correction unspoken() {
    return new Correction(tool, arguments, false);
  }

  /** The line that offers it, or nothing. */
  String offer() {
    return offered ? "If this is what you meant, send: " + Json.write(arguments) + "\n" : "";
  }

  ToolCall applyTo(ToolCall call) {
    return call.toBuilder().name(tool).arguments(arguments).build();
  }

  private static ObjectNode guess(
      Signature tool, ObjectNode arguments, List<Fault> faults, JsonLimits limits) {
    Guesses guesses = new Guesses(tool, arguments, limits);
    for (Fault fault : faults.subList(0, Math.min(faults.size(), Feedback.MOST_KEPT))) {
      guesses.value(fault).ifPresent(value -> fault.at().set(arguments, value));
      Optional<Location> key =
          switch (fault.kind()) {
            case UNKNOWN -> Optional.of(fault.at());
            case MISSING -> guesses.keyFor(fault);
            default -> Optional.empty();
          };
      if (key.isPresent() && key.get().up().in(arguments) instanceof ObjectNode object) {
        guesses
            .field(key.get())
            .ifPresent(
                field -> KeyFixes.rename(object, Map.of(String.valueOf(key.get().key()), field)));
      }
    }
    return guesses.unwrapped().orElse(arguments);
  }

  private static void blankOut(Fault fault, ObjectNode arguments) {
    Location at = fault.at();
    if (fault.kind() == Fault.Kind.UNKNOWN && at.up().in(arguments) instanceof ObjectNode object) {
      object.remove(at.key());
    } else if (fault.kind() != Fault.Kind.RULE && !at.isRoot()) {
      at.set(
          arguments,
          TextNode.valueOf(Placeholder.of(Examples.label(at), new Size(0, Integer.MAX_VALUE))));
    }
  }
}
