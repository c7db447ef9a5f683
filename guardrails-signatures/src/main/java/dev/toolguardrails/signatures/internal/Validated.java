package dev.toolguardrails.signatures.internal;

/** How far Bean Validation reaches at a place. */
enum Validated {
  /** The place is inside a bean that no {@code @Valid} leads to. */
  NOT,
  /** Constraints on the place and on its container elements count. */
  HERE,
  /** So do those in the beans that it holds. */
  DEEPLY
}
