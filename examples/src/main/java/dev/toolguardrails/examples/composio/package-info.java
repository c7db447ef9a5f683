/** A LangChain4j agent that sends mail through Composio's batch tool. */
@NullMarked
package dev.toolguardrails.examples.composio;

import org.jspecify.annotations.NullMarked;
