/**
 * The guard in LangChain4j. {@link dev.toolguardrails.langchain4j.GuardedAiServices} guards a whole
 * AI service; {@link dev.toolguardrails.langchain4j.GuardedTools} has the parts for your own loop.
 */
@NullMarked
package dev.toolguardrails.langchain4j;

import org.jspecify.annotations.NullMarked;
