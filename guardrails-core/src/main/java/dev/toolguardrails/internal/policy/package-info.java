/** Policy rules as data, and their conditions on arguments. Not API. */
@NullMarked
package dev.toolguardrails.internal.policy;

import org.jspecify.annotations.NullMarked;
