/** Bounded, exact JSON reading and writing. Not API. */
@NullMarked
package dev.toolguardrails.internal.json;

import org.jspecify.annotations.NullMarked;
