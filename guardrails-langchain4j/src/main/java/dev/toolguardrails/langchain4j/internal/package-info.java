/** What the library's other modules need of this one. It is not API. */
@NullMarked
package dev.toolguardrails.langchain4j.internal;

import org.jspecify.annotations.NullMarked;
