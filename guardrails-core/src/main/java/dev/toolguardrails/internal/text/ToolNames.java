package dev.toolguardrails.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The ways a tool's name can be spelt, and the one key they share. */
public final class ToolNames {
  private static final String MCP_PREFIX = "mcp__";
  private static final String SEPARATOR = "__";
  private static final List<String> NAMESPACES =
      List.of(
          "functions.",
          "functions:",
          "functions/",
          "function.",
          "tools.",
          "tool.",
          "default_api.",
          "default_api:");

  private ToolNames() {}

  /** The name in lower case. */
  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** The name in lower case, without an {@code mcp__server__} prefix. */
  public static String key(String name) {
    return withoutServer(fold(name));
  }

  /** The name without an {@code mcp__server__} prefix. */
  public static String withoutServer(String name) {
    int end = serverEnd(name);
    return end < 0 ? name : name.substring(end + SEPARATOR.length());
  }

  /** The name behind a server's prefix, whose {@link #spellings} include the name itself. */
  public static String withServer(String name, @Nullable String server) {
    return server == null || server.equalsIgnoreCase(server(name))
        ? name
        : MCP_PREFIX + server + SEPARATOR + name;
  }

  /** The server of an {@code mcp__server__} prefix. */
  public static @Nullable String server(String name) {
    int end = serverEnd(name);
    return end < 0 ? null : name.substring(MCP_PREFIX.length(), end);
  }

  /** The server of a prefix that may itself stand behind a provider's namespace. */
  public static @Nullable String serverInAnySpelling(String name) {
    return name.contains(SEPARATOR) ? server(withoutLeaks(name)) : null;
  }

  /** The name without what models leak into it: a provider's namespace, tokens, parentheses. */
  public static String withoutLeaks(String name) {
    String clean = name.strip();
    int token = clean.indexOf("<|");
    if (token > 0) {
      clean = clean.substring(0, token).strip();
    }
    if (clean.endsWith("()")) {
      clean = clean.substring(0, clean.length() - 2);
    }
    for (String namespace : NAMESPACES) {
      if (clean.regionMatches(true, 0, namespace, 0, namespace.length())) {
        return clean.substring(namespace.length());
      }
    }
    return clean;
  }

  /** Every name a host might take this one for, in lower case, the most exact first. */
  public static List<String> spellings(String name) {
    String folded = fold(name);
    String clean = withoutLeaks(folded);
    List<String> spellings = new ArrayList<>(2);
    spellings.add(folded);
    if (!clean.equals(folded)) {
      spellings.add(clean);
    }
    // A server's own name may hold the separator, so any of them may end the prefix.
    for (int end = serverEnd(clean); end >= 0; end = clean.indexOf(SEPARATOR, end + 1)) {
      spellings.add(withoutLeaks(clean.substring(end + SEPARATOR.length())));
    }
    return spellings;
  }

  /** The entry for the most exact spelling of the name, in a map keyed by {@link #fold}. */
  public static <T> @Nullable T find(Map<String, T> byFoldedName, String name) {
    if (byFoldedName.isEmpty()) {
      return null;
    }
    for (String spelling : spellings(name)) {
      T found = byFoldedName.get(spelling);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private static int serverEnd(String name) {
    boolean prefixed = name.regionMatches(true, 0, MCP_PREFIX, 0, MCP_PREFIX.length());
    return prefixed ? name.indexOf(SEPARATOR, MCP_PREFIX.length()) : -1;
  }
}
