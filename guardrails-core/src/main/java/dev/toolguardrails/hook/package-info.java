/** The vocabulary that guards and adapters share: a call goes in, a decision comes out. */
@NullMarked
package dev.toolguardrails.hook;

import org.jspecify.annotations.NullMarked;
