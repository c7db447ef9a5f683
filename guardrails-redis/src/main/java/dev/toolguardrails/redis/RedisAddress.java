package dev.toolguardrails.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Require;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parts of a Redis address. No message quotes one: a mistyped password can land in any. */
record RedisAddress(
    boolean tls,
    String host,
    int port,
    @Nullable String user,
    @Nullable String password,
    int database,
    Map<String, String> options) {
  private static final int DEFAULT_PORT = 6379;

  // URI gives no host for a name with an underscore, which container names often have.
  private static final Pattern AUTHORITY =
      Pattern.compile(
          "(?:(?<user>[^:@]*)(?::(?<password>.*))?@)?(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?");

  static RedisAddress parse(URI address) {
    boolean tls = "rediss".equalsIgnoreCase(address.getScheme());
    Require.that(
        tls || "redis".equalsIgnoreCase(address.getScheme()),
        "a Redis address must start with redis:// or rediss://");
    Matcher authority = AUTHORITY.matcher(requireNonNullElse(address.getRawAuthority(), ""));
    Require.that(
        authority.matches()
            && address.getRawFragment() == null
            && address.getRawPath().matches("(/\\d{0,9})?")
            && !String.valueOf(address.getRawQuery()).contains("@"),
        "a Redis address must be redis://[[user]:password@]host[:port][/database], with any / ? # @ in the password percent-encoded");
    int port =
        authority.group("port") == null ? DEFAULT_PORT : Integer.parseInt(authority.group("port"));
    Require.that(
        port >= 1 && port <= 65_535, "the port of a Redis address must be from 1 to 65535");

    String user = decodeUnlessEmpty(authority.group("user"));
    String password = decodeUnlessEmpty(authority.group("password"));
    // As for redis-cli, a lone word before the @ is the password.
    boolean lone = authority.group("password") == null;
    String path = address.getRawPath();
    return new RedisAddress(
        tls,
        authority.group("host"),
        port,
        lone ? null : user,
        lone ? user : password,
        path.length() > 1 ? Integer.parseInt(path.substring(1)) : 0,
        options(address.getRawQuery()));
  }

  /** Text from the server or the client library, without the password. */
  String withoutPassword(String text) {
    // Redis answers a command that it does not know, AUTH included, by quoting its arguments.
    String unquoted = text.replaceFirst("(?s), with args .*", "");
    return password == null ? unquoted : unquoted.replace(password, Redaction.MASK);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }

  private static Map<String, String> options(@Nullable String query) {
    Map<String, String> options = new HashMap<>();
    for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
      Require.that(
          pair.matches("prefix=.*|timeoutMillis=\\d{1,9}"),
          "the options of a Redis address are prefix=TEXT and timeoutMillis=NUMBER");
      int equals = pair.indexOf('=');
      options.put(pair.substring(0, equals), decode(pair.substring(equals + 1)));
    }
    return Map.copyOf(options);
  }

  private static @Nullable String decodeUnlessEmpty(@Nullable String raw) {
    return raw == null || raw.isEmpty() ? null : decode(raw);
  }

  private static String decode(String raw) {
    return URLDecoder.decode(raw.replace("+", "%2B"), UTF_8);
  }
}
