/** An MCP server whose rules are all in a configuration file, and a client that tries them. */
@NullMarked
package dev.toolguardrails.examples.workspace;

import org.jspecify.annotations.NullMarked;
