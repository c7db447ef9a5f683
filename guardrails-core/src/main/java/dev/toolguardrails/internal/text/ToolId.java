package dev.toolguardrails.internal.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which tool a name means, worked out once.
 *
 * @param name as the call has it
 * @param server the MCP server or catalogue that the tool comes from
 * @param fullName the name behind its server's prefix
 * @param spellings every name that a rule may know the tool by, in lower case, the most exact first
 */
public record ToolId(
    String name, @Nullable String server, String fullName, List<String> spellings) {

  /** The tool that a name alone stands for. */
  public static ToolId of(String name) {
    return of(name, name, ToolNames.serverInAnySpelling(name));
  }

  /** The tool of a server that a call names, and that its definition may name more fully. */
  public static ToolId of(String name, String definedName, @Nullable String server) {
    Set<String> spellings =
        new LinkedHashSet<>(ToolNames.spellings(ToolNames.withServer(definedName, server)));
    String fullName = ToolNames.withServer(name, server);
    spellings.addAll(ToolNames.spellings(fullName));
    List<String> longestFirst = new ArrayList<>(spellings);
    longestFirst.sort(Comparator.comparingInt(spelling -> -spelling.length()));
    return new ToolId(name, server, fullName, List.copyOf(longestFirst));
  }

  /** The name in lower case, with no prefix and nothing leaked into it. */
  public String bareName() {
    return spellings.get(spellings.size() - 1);
  }

  /** Whether the call reaches the tool through a server's prefix. */
  public boolean isPrefixed() {
    return ToolNames.serverInAnySpelling(name) != null;
  }

  /** Whether a glob that restricts reaches the tool, under any spelling. */
  public boolean isReachedBy(Glob glob) {
    return spellings.stream().anyMatch(glob::matchesAsRespelt);
  }

  /** How exactly a name fits: 0 is best, and {@link Integer#MAX_VALUE} is not at all. */
  public int distanceTo(String other) {
    int index = spellings.indexOf(ToolNames.fold(other));
    return index < 0 ? Integer.MAX_VALUE : index;
  }
}
