/** Fixes that have one reading and lose nothing. Not API. */
@NullMarked
package dev.toolguardrails.internal.repair;

import org.jspecify.annotations.NullMarked;
