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
}
