package dev.toolguardrails;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a call's name leads to.
 *
 * @param exists whether the tool can be called; if not, it is no more than its name
 * @param replacement the tool that has replaced it, unless that is known to be absent
 */
record Target(ResolvedTool tool, boolean exists, @Nullable Replacement replacement) {

  /** The newest tool in a line of succession, and the new name of each field that has one. */
  record Replacement(ResolvedTool tool, Map<String, String> renamedFields) {}
}
