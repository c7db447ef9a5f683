/**
 * ECMA-262 patterns and the common string formats, safe on any text. Not API.
 *
 * <p>The matcher is our own because none of the libraries can do the job, even behind a translation
 * layer. Tried under {@code -Xmx128m}:
 *
 * <ul>
 *   <li>joni 2.2.10 runs out of heap on 8 Mi valid characters against {@code ^(a|b)*$}, can stop
 *       {@code ^(a+)+$} only by the clock, and refuses {@code (?<=a+)b}.
 *   <li>RE2/J 1.8 is linear, but has no lookaround or backreferences, refuses {@code .{1,2000}},
 *       and runs out of heap compiling {@code ((a{1000}){1000}){1000}}.
 *   <li>{@code java.util.regex} overflows the stack on long text against {@code (a|b)*}.
 * </ul>
 *
 * <p>{@code PatternParser} makes a tree of {@code Node}s. {@code Automaton} compiles it for {@code
 * LinearMatcher}, which never goes back in the text. The rare pattern that has no automaton is left
 * to {@code BacktrackingMatcher}. Both pay for their work from a {@code StepBudget}.
 */
@NullMarked
package dev.toolguardrails.internal.pattern;

import org.jspecify.annotations.NullMarked;
