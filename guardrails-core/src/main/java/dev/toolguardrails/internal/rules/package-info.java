/** Curated rules as plain data, between the builder that writes them and the compiler. Not API. */
@NullMarked
package dev.toolguardrails.internal.rules;

import org.jspecify.annotations.NullMarked;
