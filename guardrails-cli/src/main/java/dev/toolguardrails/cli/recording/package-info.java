/** Finds the tool calls in what a team has recorded. Not API. */
@NullMarked
package dev.toolguardrails.cli.recording;

import org.jspecify.annotations.NullMarked;
