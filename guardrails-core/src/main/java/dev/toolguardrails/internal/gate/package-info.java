/** The executor's way into a guard. Not API. */
@NullMarked
package dev.toolguardrails.internal.gate;

import org.jspecify.annotations.NullMarked;
