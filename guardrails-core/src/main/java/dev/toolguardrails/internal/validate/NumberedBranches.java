package dev.toolguardrails.internal.validate;

import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;

/** Follows one branch of each choice, read off the digits of a number. */
final class NumberedBranches implements Shape.Branching {
  private int rest;

  NumberedBranches(int number) {
    rest = number;
  }

  /** Whether the number is beyond the last combination. */
  boolean isExhausted() {
    return rest > 0;
  }

  @Override
  public void follow(Composition composition, boolean certain, BiConsumer<Schema, Boolean> into) {
    for (Composition.Choice choice : composition.choices()) {
      // Null teaches a model nothing, so it comes last.
      List<Schema> branches =
          choice.branches().stream()
              .sorted(Comparator.comparing(branch -> branch.types() == Types.NULL))
              .toList();
      into.accept(branches.get(digit(branches.size())), certain);
    }
    Composition.Conditional conditional = composition.conditional();
    if (conditional != null) {
      List<List<Schema>> ways =
          List.of(
              List.of(),
              List.of(conditional.condition(), conditional.then()),
              List.of(conditional.otherwise()));
      ways.get(digit(ways.size())).forEach(part -> into.accept(part, certain));
    }
    for (Schema dependent : composition.dependents().values()) {
      if (digit(2) == 1) {
        into.accept(dependent, certain);
      }
    }
  }

  private int digit(int base) {
    int digit = rest % base;
    rest /= base;
    return digit;
  }
}
