package dev.toolguardrails.mcp;

import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Where a streamable HTTP server is, and how to prove who is asking.
 *
 * @param headers by their names in lower case
 */
record HttpEndpoint(URI address, Map<String, Supplier<String>> headers, @Nullable SSLContext tls) {
  /** What a header can carry as it is. The JDK would quote anything else in an exception. */
  static final Pattern VALUE = Pattern.compile("\\p{Print}+");

  static final Pattern TOKEN = Pattern.compile("\\p{Graph}+");

  private static final Pattern NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
  private static final Pattern CREDENTIAL =
      Pattern.compile("auth|key|token|secret|passw|cookie|credential|signature|jwt");
  private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[::1]");
  private static final Set<String> RESERVED =
      Set.of(
          "accept",
          "connection",
          "content-length",
          "content-type",
          "expect",
          "host",
          "last-event-id",
          "mcp-protocol-version",
          "mcp-session-id",
          "upgrade");

  HttpEndpoint {
    boolean secure = "https".equalsIgnoreCase(address.getScheme());
    Require.that(
        (secure || "http".equalsIgnoreCase(address.getScheme())) && address.getHost() != null,
        "the address must be an http:// or https:// URL with a host");
    Require.that(
        address.getRawUserInfo() == null,
        "the address must hold no user or password; use a bearer token");
    Require.that(tls == null || secure, "sslContext needs an https:// address");
  }

  HttpEndpoint withToken(Supplier<String> token) {
    Supplier<String> checked = checked(token, TOKEN, "bearer token");
    return with("Authorization", "a bearer token", () -> "Bearer " + checked.get());
  }

  HttpEndpoint withHeader(String name, Supplier<String> value) {
    String label = "the header " + Text.name(name);
    Require.that(NAME.matcher(name).matches(), Text.name(name) + " is not a header's name");
    Require.that(
        !RESERVED.contains(name.toLowerCase(Locale.ROOT)), label + " is set by the protocol");
    return with(name, label, checked(value, VALUE, "value for " + label));
  }

  /** A request with the current value of each header. */
  HttpRequest.Builder request() {
    HttpRequest.Builder request = HttpRequest.newBuilder(address);
    headers.forEach((name, value) -> request.header(name, value.get()));
    return request;
  }

  /** The text without the credentials of a request, which a server may quote in its refusal. */
  String withoutCredentials(String text, HttpRequest request) {
    String clean = text;
    for (String name : headers.keySet()) {
      List<String> values = isCredential(name) ? request.headers().allValues(name) : List.of();
      for (String value : values) {
        // The last word is the secret, behind a scheme such as Bearer.
        clean = clean.replace(value.substring(value.lastIndexOf(' ') + 1), Redaction.MASK);
      }
    }
    return clean;
  }

  private HttpEndpoint with(String name, String label, Supplier<String> value) {
    String folded = name.toLowerCase(Locale.ROOT);
    Require.that(
        !isCredential(folded)
            || "https".equalsIgnoreCase(address.getScheme())
            || LOOPBACK.matcher(address.getHost()).matches(),
        label + " is sent only over https://, or to this machine");
    Map<String, Supplier<String>> more = new HashMap<>(headers);
    more.put(folded, value);
    return new HttpEndpoint(address, Map.copyOf(more), tls);
  }

  private static boolean isCredential(String name) {
    return CREDENTIAL.matcher(name).find();
  }

  private static Supplier<String> checked(Supplier<String> source, Pattern form, String what) {
    return () -> {
      try {
        String value = source.get().strip();
        Require.that(form.matcher(value).matches(), "it has a character that it cannot hold");
        return value;
      } catch (RuntimeException e) {
        throw ToolException.unavailable("no valid " + what + " could be had").causedBy(e);
      }
    };
  }
}
