/** The guard itself: start at {@code Guardrails.builder()}. */
@NullMarked
package dev.toolguardrails;

import org.jspecify.annotations.NullMarked;
