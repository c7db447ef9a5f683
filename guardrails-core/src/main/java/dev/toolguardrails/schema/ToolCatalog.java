package dev.toolguardrails.schema;

import java.util.Optional;

/**
 * Knows tools that are not on offer to the model, such as those inside a batch. It must be
 * thread-safe, and should cache: the guard asks on every such call.
 */
@FunctionalInterface
public interface ToolCatalog {
  /** The definition for a name that a model wrote, or empty if there is none to be had. */
  Optional<ToolDefinition> find(String name);

  /**
   * Present if it is certain that no tool has a name which {@link #find} did not find; the guard
   * then blocks the call, and looks among these tools for the one that was meant. By default empty,
   * as it must be during an outage, and the name passes.
   */
  default Optional<ToolSet> alternatives(String name) {
    return Optional.empty();
  }
}
