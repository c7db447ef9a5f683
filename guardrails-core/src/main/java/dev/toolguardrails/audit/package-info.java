/** What the guard did: events, their listeners, the audit log and statistics. */
@NullMarked
package dev.toolguardrails.audit;

import org.jspecify.annotations.NullMarked;
