package dev.toolguardrails.composio;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The names that Composio gives tools and toolkits. Nothing else is ever put in a path. */
final class Slugs {
  private static final Pattern SLUG = Pattern.compile("[A-Za-z0-9_-]{1,200}");

  /** Meta tools and a session's custom tools run, although the listing API does not know them. */
  private static final Pattern UNLISTED =
      Pattern.compile(
          "(COMPOSIO(?!_SEARCH_)|RUBE|LOCAL)_.*|COMPOSIO_SEARCH_TOOLS|UPLOAD_TO_COMPOSIO");

  private Slugs() {}

  static boolean isUnlisted(String tool) {
    return UNLISTED.matcher(tool).matches();
  }

  /** A tool's slug starts with its toolkit's, which is one word or, as in zoho_mail, two. */
  static List<String> possibleToolkits(String tool) {
    List<String> words = List.of(toolkit(tool).split("_+", -1));
    if (words.size() < 2 || words.get(0).isEmpty()) {
      return List.of();
    }
    return words.size() == 2
        ? List.of(words.get(0))
        : List.of(words.get(0), words.get(0) + "_" + words.get(1));
  }

  static boolean isSlug(String name) {
    return SLUG.matcher(name).matches();
  }

  /** A tool's slug as Composio spells it: {@code GMAIL_SEND_EMAIL}. */
  static String tool(String slug) {
    return checked(slug).toUpperCase(Locale.ROOT);
  }

  /** A toolkit's slug as Composio spells it: {@code gmail}. */
  static String toolkit(String slug) {
    return checked(slug).toLowerCase(Locale.ROOT);
  }

  private static String checked(String slug) {
    Require.that(
        isSlug(slug), Text.quote(slug, 60) + " is not a slug: use letters, digits, _ and -");
    return slug;
  }
}
