/**
 * The guard in Spring AI 1.1 and 2.0. Start with {@link dev.toolguardrails.springai.SpringAiGuard}.
 */
@NullMarked
package dev.toolguardrails.springai;

import org.jspecify.annotations.NullMarked;
