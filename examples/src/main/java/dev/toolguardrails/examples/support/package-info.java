/** A support agent whose large refunds wait for a person. */
@NullMarked
package dev.toolguardrails.examples.support;

import org.jspecify.annotations.NullMarked;
