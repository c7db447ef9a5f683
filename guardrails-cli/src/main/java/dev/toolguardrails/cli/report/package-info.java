/** The {@code report} command: audit logs become a summary, and that a text or a page. */
@NullMarked
package dev.toolguardrails.cli.report;

import org.jspecify.annotations.NullMarked;
