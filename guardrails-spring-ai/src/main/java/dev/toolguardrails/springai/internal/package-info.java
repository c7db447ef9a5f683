/** What the adapter and the starter know of Spring AI's insides. It is not API. */
@NullMarked
package dev.toolguardrails.springai.internal;

import org.jspecify.annotations.NullMarked;
