/**
 * Measures speed and memory. {@code bin/benchmark} runs it all; docs/benchmarks.md has the method.
 */
@NullMarked
package dev.toolguardrails.benchmarks;

import org.jspecify.annotations.NullMarked;
