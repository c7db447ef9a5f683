package dev.toolguardrails;

import dev.toolguardrails.hook.Decision;

/**
 * A finished review, and the decision on it.
 *
 * @param corrected whether the call is allowed and follows a block of its tool in its run
 */
record Verdict(Review review, Decision decision, boolean corrected) {}
