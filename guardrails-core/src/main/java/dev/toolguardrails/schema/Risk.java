package dev.toolguardrails.schema;

/** How much harm a tool can do, from least to most. */
public enum Risk {
  /** Changes nothing. */
  READ,
  /** Changes something. A tool that declares no risk counts as this. */
  WRITE,
  /** Destroys data or changes who may do what. */
  ADMIN
}
