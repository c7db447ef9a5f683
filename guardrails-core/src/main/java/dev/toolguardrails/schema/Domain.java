package dev.toolguardrails.schema;

import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A domain that mail addresses and URLs are held to, or with {@code *.} its subdomains. */
record Domain(String name) {
  private static final Pattern NAME = Pattern.compile("(?:\\*\\.)?[a-z0-9][a-z0-9.-]*+");

  /** No {@code %}, {@code !} or quotes, by which a server may route an address elsewhere. */
  private static final String MAILBOX = "[A-Za-z0-9._+'=&-]++@([A-Za-z0-9.-]++)";

  private static final Pattern ADDRESS =
      Pattern.compile(
          " *+(?:"
              + MAILBOX
              + "|(?:\"[^\\p{Cc}\"@<>\\\\]*+\" *+|[^\\p{Cc}\"@<>\\\\():]*+)<"
              + MAILBOX
              + ">) *+");

  Domain {
    name = ToolNames.fold(name);
    Require.that(
        NAME.matcher(name).matches(),
        Text.quote(name, 80) + " is no domain such as example.com or *.example.com");
  }

  Fit judgeAddress(String text) {
    Matcher address = ADDRESS.matcher(text);
    return address.matches()
        ? judgeHost(requireNonNullElse(address.group(1), address.group(2)))
        : Fit.UNCLEAR;
  }

  Fit judgeUrl(String text) {
    try {
      URI url = new URI(text);
      boolean web =
          "https".equalsIgnoreCase(url.getScheme()) || "http".equalsIgnoreCase(url.getScheme());
      return web && url.getHost() != null && url.getRawUserInfo() == null
          ? judgeHost(url.getHost())
          : Fit.UNCLEAR;
    } catch (URISyntaxException e) {
      return Fit.UNCLEAR;
    }
  }

  private Fit judgeHost(String written) {
    String host =
        ToolNames.fold(
            written.endsWith(".") ? written.substring(0, written.length() - 1) : written);
    return (name.startsWith("*") ? host.endsWith(name.substring(1)) : host.equals(name))
        ? Fit.YES
        : Fit.NO;
  }
}
