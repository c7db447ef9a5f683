/** The {@code guardrails} command. Its contract is its command line; it has no Java API. */
@NullMarked
package dev.toolguardrails.cli;

import org.jspecify.annotations.NullMarked;
