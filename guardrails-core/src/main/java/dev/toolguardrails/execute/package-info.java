/** Runs the calls that a guard allows: tool sources, time-outs, idempotency and fixtures. */
@NullMarked
package dev.toolguardrails.execute;

import org.jspecify.annotations.NullMarked;
