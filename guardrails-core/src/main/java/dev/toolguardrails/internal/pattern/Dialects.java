package dev.toolguardrails.internal.pattern;

import java.util.Optional;
import java.util.regex.Pattern;

/** Spots what is legal in ECMA-262 but was surely written for a dialect that reads it otherwise. */
public final class Dialects {
  private static final Pattern DELIMITED = Pattern.compile("^/\\^|(?<!\\\\)\\$/[a-z]*+\\z");
  private static final Pattern OPEN_COUNT = Pattern.compile("\\{,\\d++}");
  private static final Pattern ESCAPED_COUNT = Pattern.compile("\\\\\\{\\d++(?:,\\d*+)?\\\\}");
  private static final Pattern SET_OPERATION = Pattern.compile("&&[^\\]]|--(?:\\[|\\\\[dswpDSWP])");

  private final String source;
  private int at;

  /** Whether a class held what other dialects take for the start of one, or for a member. */
  private boolean classMayGoOn;

  private Dialects(String source) {
    this.source = source;
  }

  /** Names the first such construct in a valid pattern. */
  public static Optional<String> foreignPart(EcmaPattern pattern) {
    return DELIMITED.matcher(pattern.source()).find()
        ? Optional.of("slashes around it")
        : new Dialects(pattern.source()).scan();
  }

  private Optional<String> scan() {
    Optional<String> found = Optional.empty();
    boolean inLiteralBrackets = false;
    while (found.isEmpty() && at < source.length()) {
      if (source.charAt(at) == '{' && sees(OPEN_COUNT)) {
        return Optional.of("a repeat count with no minimum");
      }
      inLiteralBrackets |= source.startsWith("\\[", at);
      char c = take();
      if (c == '[') {
        found = scanClass();
      } else if (c == ']' && classMayGoOn && !inLiteralBrackets) {
        found = Optional.of("a bracket inside a class");
      }
    }
    return found;
  }

  private Optional<String> scanClass() {
    if (source.startsWith("]", at)) {
      return Optional.of("a bracket inside a class");
    }
    classMayGoOn |= source.startsWith("^]", at);
    for (char c = take(); c != ']'; c = take()) {
      classMayGoOn |= c == '[';
      if (sees(SET_OPERATION)) {
        return Optional.of("an operation on classes");
      }
    }
    return sees(ESCAPED_COUNT) ? Optional.of("a repeat count in escaped braces") : Optional.empty();
  }

  /** The next character; an escape is taken whole, and given as its backslash. */
  private char take() {
    char c = source.charAt(at);
    at += c == '\\' ? 2 : 1;
    return c;
  }

  private boolean sees(Pattern construct) {
    return construct.matcher(source).region(at, source.length()).lookingAt();
  }
}
