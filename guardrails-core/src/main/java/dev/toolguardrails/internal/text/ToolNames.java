package dev.toolguardrails.internal.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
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

  /** A tag or token that names nothing, and the word that gives a message's channel or format. */
  private static final Pattern BARE_TAG =
      Pattern.compile(
          "<\\|(?:channel|constrain)\\|> ?(?:commentary|analysis|final|json|code)+"
              + "|<[|｜][^<>=]*>|<[^<>=]*[|｜]>|</[^<>= ]*>|<(?:tool_call|arg_key|arg_value|tool_sep)>");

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

  /**
   * The name without what models leak into it: a provider's namespace, tokens and tags, a call
   * counter, parentheses.
   */
  public static String withoutLeaks(String name) {
    String clean = name.strip();
    int tag = clean.indexOf('<');
    if (tag > 0) {
      clean = clean.substring(0, tag).strip();
    }
    if (clean.endsWith("()")) {
      clean = clean.substring(0, clean.length() - 2);
    }
    clean = withoutCounter(clean);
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

  /** Whether more than bare tags and tokens follows the name, which cleaning it would lose. */
  public static boolean holdsArguments(String name) {
    int tag = name.indexOf('<');
    return tag >= 0 && !BARE_TAG.matcher(name.substring(tag)).replaceAll("").isBlank();
  }

  /** A name or glob as hosts respell it, which allow little but letters, digits and underscores. */
  public static String respelt(String folded) {
    char[] characters = folded.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      char c = characters[i];
      characters[i] = Character.isLetterOrDigit(c) || c == '*' || c == '?' ? c : '_';
    }
    return new String(characters);
  }

  /** Some models number their calls: {@code functions.search:0}. */
  private static String withoutCounter(String name) {
    int digits = name.length();
    while (digits > 0 && Character.isDigit(name.charAt(digits - 1))) {
      digits--;
    }
    boolean counted = digits > 1 && digits < name.length() && name.charAt(digits - 1) == ':';
    return counted ? name.substring(0, digits - 1) : name;
  }

  private static int serverEnd(String name) {
    boolean prefixed = name.regionMatches(true, 0, MCP_PREFIX, 0, MCP_PREFIX.length());
    return prefixed ? name.indexOf(SEPARATOR, MCP_PREFIX.length()) : -1;
  }
}
