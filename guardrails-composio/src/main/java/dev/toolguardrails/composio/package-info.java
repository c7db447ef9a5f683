/** Curated rules for Composio's tools, and their definitions from its listing API. */
@NullMarked
package dev.toolguardrails.composio;

import org.jspecify.annotations.NullMarked;
