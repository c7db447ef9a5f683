package dev.toolguardrails.internal.rules;

import org.jspecify.annotations.Nullable;

/**
 * Lets a {@code ToolDefinition} point to its compiled form, out of sight of the public API. Finding
 * an equal definition in the cache compares whole schemas, which costs more than most checks.
 */
public abstract class Compilable {
  volatile @Nullable Object compiled;

  protected Compilable() {}
}
