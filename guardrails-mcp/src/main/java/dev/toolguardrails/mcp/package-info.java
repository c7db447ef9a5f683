/** Guards the tools of an MCP server, and offers those of other servers to the executor. */
@NullMarked
package dev.toolguardrails.mcp;

import org.jspecify.annotations.NullMarked;
