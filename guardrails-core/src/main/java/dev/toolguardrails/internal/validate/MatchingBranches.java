package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Location;
import java.util.List;
import java.util.function.BiConsumer;

/** Follows the branches that a value passes, or else the one it is closest to. */
record MatchingBranches(JsonNode value, Location at, Walk walk) implements Shape.Branching {
  @Override
  public void follow(Composition composition, boolean certain, BiConsumer<Schema, Boolean> into) {
    for (Composition.Choice choice : composition.choices()) {
      List<Schema> taken =
          choice.branches().stream()
              .filter(branch -> walk.passes(branch, value, at, null))
              .toList();
      if (taken.isEmpty()) {
        // Only a guess, so the other branches may still declare fields.
        choice.branches().forEach(branch -> into.accept(branch, false));
        taken = new Branches(choice.branches(), value, at, walk).closest().stream().toList();
      }
      boolean binding =
          certain && (taken.size() == 1 || taken.stream().noneMatch(this::isFreeForm));
      taken.forEach(branch -> into.accept(branch, binding));
    }
    // These refine an object: they may declare fields, but are not its list of fields.
    Composition.Conditional conditional = composition.conditional();
    if (conditional != null) {
      into.accept(conditional.condition(), false);
      into.accept(
          walk.passesAsWritten(conditional.condition(), value, at, null)
              ? conditional.then()
              : conditional.otherwise(),
          false);
    }
    composition
        .dependents()
        .forEach(
            (name, dependent) -> {
              if (Presence.isSet(value, name, walk)) {
                into.accept(dependent, false);
              }
            });
  }

  private boolean isFreeForm(Schema branch) {
    Shape shape = walk.shapeOf(branch);
    return value.isArray() ? !shape.item(0).isDeclared() : shape.fieldNames().isEmpty();
  }
}
