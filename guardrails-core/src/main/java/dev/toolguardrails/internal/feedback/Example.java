package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.StepBudget;
import dev.toolguardrails.internal.repair.Repair;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.ObjectRules;
import dev.toolguardrails.internal.validate.Placeholder;
import dev.toolguardrails.internal.validate.Schema;
import dev.toolguardrails.internal.validate.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The arguments that a message shows.
 *
 * @param shown what follows "Example:" in the first line
 * @param trusted the same with none of the model's text
 * @param notes the lines that follow a curated example
 */
record Example(@Nullable String shown, @Nullable String trusted, List<String> notes) {
  static final Example NONE = new Example(null, null, List.of());

  /**
   * The curated example if there is one, else the model's own call.
   *
   * @param sent the arguments before repair, as far as they could be read
   * @param repair what could be made of them
   * @param unseen faults that only a check outside the validator finds
   * @param explained the places that the message speaks of
   */
  static Example of(
      Signature tool,
      JsonNode sent,
      Repair repair,
      List<Fault> unseen,
      Set<Location> explained,
      JsonLimits limits) {
    try {
      ObjectNode draft = Draft.of(tool, repair, unseen, explained, limits);
      Optional<String> own =
          Optional.of(draft)
              .filter(arguments -> !arguments.isEmpty() || takesNoFields(tool))
              .flatMap(it -> DraftWriter.write(it, sent, tool));
      return Examples.curated(tool)
          .map(curated -> curated(Json.write(curated), own))
          .orElseGet(() -> new Example(own.orElse(null), form(tool, draft), List.of()));
    } catch (StepBudget.ExhaustedException e) {
      return NONE;
    }
  }

  private static Example curated(String curated, Optional<String> own) {
    List<String> notes = new ArrayList<>();
    if (!curated.contains(Placeholder.START) && !curated.equals("{}")) {
      notes.add("The example shows the form; use real values.");
    }
    own.filter(text -> !text.contains(Placeholder.START) && !text.equals(curated))
        .ifPresent(text -> notes.add("If this is what you meant, send: " + text));
    return new Example(curated, curated, notes);
  }

  /** Placeholders for the required fields, and for those of the draft that the tool declares. */
  private static @Nullable String form(Signature tool, JsonNode draft) {
    Shape shape = tool.validator().shape();
    List<String> declared =
        Json.keys(draft).stream().filter(key -> Withheld.declares(shape, key)).toList();
    ObjectNode form = new Holes(tool).arguments(declared);
    return form.isEmpty() ? null : DraftWriter.write(form, Json.object(), tool).orElse(null);
  }

  /** A tool that declares no fields may still take any. */
  private static boolean takesNoFields(Signature tool) {
    return tool.validator().acceptsExample(Json.object())
        && (!tool.validator().acceptsExample(Json.object().put("field", "text"))
            || tool.validator().shape().certain(Schema::object).stream()
                .anyMatch(
                    rules ->
                        rules.origin() == ObjectRules.Origin.LISTING
                            && rules.additional() == null));
  }
}
