/**
 * What {@code bin/demo} runs: one conversation with stock LangChain4j, and again with the guard.
 */
@NullMarked
package dev.toolguardrails.examples.demo;

import org.jspecify.annotations.NullMarked;
