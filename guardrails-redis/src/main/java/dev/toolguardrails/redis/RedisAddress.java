package dev.toolguardrails.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Require;
import java.net.URI;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.HostAndPort;

/**
 * The parts of a Redis address. No message quotes one: a mistyped password can land in any.
 *
 * @param servers the server, the sentinels, or some nodes of the cluster
 */
record RedisAddress(
    Topology topology,
    boolean tls,
    List<HostAndPort> servers,
    @Nullable String user,
    @Nullable String password,
    int database,
    Map<String, String> options) {
  /** What the servers of an address are. */
  enum Topology {
    SINGLE,
    SENTINEL,
    CLUSTER
  }

  private static final int DEFAULT_PORT = 6379;
  private static final int DEFAULT_SENTINEL_PORT = 26_379;
  private static final String FORM =
      "a Redis address must be redis://[[user]:password@]host[:port][/database], with any / ? # @ in the password percent-encoded";

  private static final Pattern SCHEME =
      Pattern.compile("redis(?<tls>s)?(?:-(?<topology>sentinel|cluster))?");
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:(?<user>[^:@]*)(?::(?<password>.*))?@)?(?<servers>[^@]+)");

  // URI gives no host for a name with an underscore, which container names often have.
  private static final Pattern SERVER =
      Pattern.compile("(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?");

  static RedisAddress parse(URI address) {
    Matcher scheme = SCHEME.matcher(String.valueOf(address.getScheme()).toLowerCase(Locale.ROOT));
    Require.that(
        scheme.matches(),
        "a Redis address must start with redis://, redis-sentinel:// or redis-cluster://, with rediss in place of redis for TLS");
    Topology topology =
        Topology.valueOf(
            requireNonNullElse(scheme.group("topology"), "single").toUpperCase(Locale.ROOT));
    Matcher authority = AUTHORITY.matcher(requireNonNullElse(address.getRawAuthority(), ""));
    Require.that(
        authority.matches()
            && address.getRawFragment() == null
            && address.getRawPath().matches("(/\\d{0,9})?")
            && !String.valueOf(address.getRawQuery()).contains("@"),
        FORM);
    String path = address.getRawPath();
    int database = path.length() > 1 ? Integer.parseInt(path.substring(1)) : 0;
    Require.that(
        topology != Topology.CLUSTER || database == 0,
        "a cluster has no databases; set the option prefix in place of one");

    String user = decodeUnlessEmpty(authority.group("user"));
    String password = decodeUnlessEmpty(authority.group("password"));
    // As for redis-cli, a lone word before the @ is the password.
    boolean lone = authority.group("password") == null;
    return new RedisAddress(
        topology,
        scheme.group("tls") != null,
        servers(authority.group("servers"), topology),
        lone ? null : user,
        lone ? user : password,
        database,
        options(address.getRawQuery(), topology));
  }

  /** The name under which the sentinels know the primary. */
  String primary() {
    return options.getOrDefault("primary", "");
  }

  /** Text from the server or the client library, without the passwords. */
  String withoutPasswords(String text) {
    return without(options.get("sentinelPassword"), without(password, text));
  }

  @Override
  public String toString() {
    return servers.stream().map(HostAndPort::toString).collect(joining(","));
  }

  private static String without(@Nullable String secret, String text) {
    return secret == null ? text : text.replace(secret, Redaction.MASK);
  }

  private static List<HostAndPort> servers(String list, Topology topology) {
    List<HostAndPort> servers = new ArrayList<>();
    int defaultPort = topology == Topology.SENTINEL ? DEFAULT_SENTINEL_PORT : DEFAULT_PORT;
    for (String each : list.split(",", -1)) {
      Matcher server = SERVER.matcher(each);
      Require.that(server.matches(), FORM);
      int port =
          server.group("port") == null ? defaultPort : Integer.parseInt(server.group("port"));
      Require.that(
          port >= 1 && port <= 65_535, "the port of a Redis address must be from 1 to 65535");
      servers.add(new HostAndPort(server.group("host"), port));
    }
    Require.that(
        topology != Topology.SINGLE || servers.size() == 1,
        "an address with several hosts must start with redis-sentinel:// or redis-cluster://");
    return List.copyOf(servers);
  }

  private static Map<String, String> options(@Nullable String query, Topology topology) {
    boolean sentinel = topology == Topology.SENTINEL;
    Map<String, String> options = new HashMap<>();
    for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
      Require.that(
          pair.matches("prefix=.*|timeoutMillis=\\d{1,9}")
              || (sentinel && pair.matches("(primary|sentinelUser|sentinelPassword)=.+")),
          "the options of a Redis address are "
              + (sentinel ? "primary=NAME, sentinelUser=NAME, sentinelPassword=TEXT, " : "")
              + "prefix=TEXT and timeoutMillis=NUMBER");
      int equals = pair.indexOf('=');
      options.put(pair.substring(0, equals), decode(pair.substring(equals + 1)));
    }
    Require.that(
        !sentinel || options.containsKey("primary"),
        "a Sentinel address must name the primary, as in ?primary=mymaster");
    return Map.copyOf(options);
  }

  private static @Nullable String decodeUnlessEmpty(@Nullable String raw) {
    return raw == null || raw.isEmpty() ? null : decode(raw);
  }

  private static String decode(String raw) {
    return URLDecoder.decode(raw.replace("+", "%2B"), UTF_8);
  }
}
