/** Who may call what, how strictly arguments are judged, and where the counts are kept. */
@NullMarked
package dev.toolguardrails.policy;

import org.jspecify.annotations.NullMarked;
