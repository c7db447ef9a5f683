/** Reads JSON and keeps its text as written. Not API. */
@NullMarked
package dev.toolguardrails.cli.json;

import org.jspecify.annotations.NullMarked;
