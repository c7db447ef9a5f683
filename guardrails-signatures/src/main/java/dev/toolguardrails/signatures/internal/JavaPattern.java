package dev.toolguardrails.signatures.internal;

import dev.toolguardrails.internal.text.Text;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/**
 * A pattern with Java's meaning, on text from a model. Its work is counted, so that no text can
 * hold a thread for long, and long text gets the stack that {@code java.util.regex} needs.
 */
record JavaPattern(Pattern pattern) {
  private static final long MOST_READS = 50_000_000;
  private static final long DEEP_STACK = 256L << 20;
  private static final Map<String, Integer> FLAGS =
      Map.of(
          "UNIX_LINES", Pattern.UNIX_LINES,
          "CASE_INSENSITIVE", Pattern.CASE_INSENSITIVE,
          "COMMENTS", Pattern.COMMENTS,
          "MULTILINE", Pattern.MULTILINE,
          "DOTALL", Pattern.DOTALL,
          "UNICODE_CASE", Pattern.UNICODE_CASE,
          "CANON_EQ", Pattern.CANON_EQ);

  static int flag(String name) {
    return FLAGS.getOrDefault(name, 0);
  }

  String words() {
    return "matches "
        + Text.line(pattern.pattern(), 200)
        + " as a whole"
        + ((pattern.flags() & Pattern.CASE_INSENSITIVE) == 0 ? "" : ", in any letter case");
  }

  /** False too for text that cannot be judged within the bounds. */
  boolean matches(String text) {
    try {
      return matchesHere(text);
    } catch (StackOverflowError tooDeep) {
      CompletableFuture<Boolean> verdict =
          CompletableFuture.supplyAsync(
              () -> matchesHere(text),
              task -> new Thread(null, task, "guardrails-pattern", DEEP_STACK).start());
      return verdict.exceptionally(stillTooDeep -> false).join();
    }
  }

  private boolean matchesHere(String text) {
    try {
      return pattern.matcher(new Counted(text)).matches();
    } catch (Exhausted e) {
      return false;
    }
  }

  private static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  private static final class Counted implements CharSequence {
    private final String text;
    private long reads;

    Counted(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      if (++reads > MOST_READS) {
        throw new Exhausted();
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
