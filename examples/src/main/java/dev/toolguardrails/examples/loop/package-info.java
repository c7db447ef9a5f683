/** An agent loop with no framework. */
@NullMarked
package dev.toolguardrails.examples.loop;

import org.jspecify.annotations.NullMarked;
