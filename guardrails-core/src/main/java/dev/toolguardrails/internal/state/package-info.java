/** What the guard remembers between calls, kept in a state store as versioned JSON. Not API. */
@NullMarked
package dev.toolguardrails.internal.state;

import org.jspecify.annotations.NullMarked;
