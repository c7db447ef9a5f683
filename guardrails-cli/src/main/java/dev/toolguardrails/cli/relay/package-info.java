/** Stands between an MCP host and a server on standard streams. Not API. */
@NullMarked
package dev.toolguardrails.cli.relay;

import org.jspecify.annotations.NullMarked;
