/** Tool names, globs, text files and safe quoting. Not API. */
@NullMarked
package dev.toolguardrails.internal.text;

import org.jspecify.annotations.NullMarked;
