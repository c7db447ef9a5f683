package dev.toolguardrails.boot;

import dev.toolguardrails.Guardrails;

/**
 * A bean that adds to the starter's guard what only code can say. Customizers run in their order,
 * after the configuration file and the properties, and again on each reload.
 */
@FunctionalInterface
public interface GuardrailsCustomizer {
  /** Changes the guard that is being built. */
  void customize(Guardrails.Builder guard);
}
