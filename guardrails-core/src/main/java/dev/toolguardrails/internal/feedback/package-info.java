/** Turns faults into words, examples and suggestions for the model. Not API. */
@NullMarked
package dev.toolguardrails.internal.feedback;

import org.jspecify.annotations.NullMarked;
