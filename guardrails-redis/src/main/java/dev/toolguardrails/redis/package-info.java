/** Keeps a guard's state in Redis, so that several processes share it. */
@NullMarked
package dev.toolguardrails.redis;

import org.jspecify.annotations.NullMarked;
