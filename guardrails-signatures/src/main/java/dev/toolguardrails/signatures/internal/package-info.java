/**
 * Reads what a Java method takes as a tool: a schema, the checks that no schema can say, and the
 * spelling that gives the method exactly the values of a call. Not API; the adapters share it.
 */
@NullMarked
package dev.toolguardrails.signatures.internal;

import org.jspecify.annotations.NullMarked;
