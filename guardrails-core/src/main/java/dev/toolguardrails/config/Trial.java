package dev.toolguardrails.config;

import dev.toolguardrails.Guardrails;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the faults that show only when a guard is built, such as an example that breaks its own
 * rules, while the line of each part is still known.
 */
final class Trial {
  private record Part(Node node, Consumer<Guardrails.Builder> add) {}

  private final List<Part> parts = new ArrayList<>();

  void add(Node node, Consumer<Guardrails.Builder> part) {
    parts.add(new Part(node, part));
  }

  /** Builds a guard of all the parts; if that fails, blames the first part that it fails with. */
  void run() {
    if (parts.isEmpty() || failure(parts.size()) == null) {
      return;
    }
    for (int count = 1; count <= parts.size(); count++) {
      IllegalArgumentException failure = failure(count);
      if (failure != null) {
        throw parts.get(count - 1).node().error(failure);
      }
    }
  }

  private @Nullable IllegalArgumentException failure(int count) {
    Guardrails.Builder guard = Guardrails.builder();
    try {
      for (Part part : parts.subList(0, count)) {
        part.add().accept(guard);
      }
      guard.build();
      return null;
    } catch (IllegalArgumentException e) {
      return e;
    }
  }
}
