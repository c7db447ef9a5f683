package dev.toolguardrails.composio;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.Locale;
import java.util.regex.Pattern;

/** The names that Composio gives tools and toolkits. Nothing else is ever put in a path. */
final class Slugs {
  private static final Pattern SLUG = Pattern.compile("[A-Za-z0-9_-]{1,200}");

  private Slugs() {}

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
