package dev.toolguardrails.mcp;

import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.internal.text.Require;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.spec.McpClientTransport;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Where a streamable HTTP server is, and how to prove who is asking. */
record HttpEndpoint(URI address, @Nullable Supplier<String> token, @Nullable SSLContext tls) {
  static final String CORRELATION_ID = "X-Correlation-Id";

  /** What a header can carry as it is. The JDK would quote anything else in an exception. */
  static final Pattern HEADER_TEXT = Pattern.compile("\\p{Graph}+");

  private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[::1]");

  HttpEndpoint {
    boolean secure = "https".equalsIgnoreCase(address.getScheme());
    Require.that(
        (secure || "http".equalsIgnoreCase(address.getScheme())) && address.getHost() != null,
        "the address must be an http:// or https:// URL with a host");
    Require.that(
        address.getRawUserInfo() == null,
        "the address must hold no user or password; use a bearer token");
    Require.that(tls == null || secure, "sslContext needs an https:// address");
    Require.that(
        token == null || secure || LOOPBACK.matcher(address.getHost()).matches(),
        "a bearer token is sent only over https://, or to this machine");
  }

  McpClientTransport open(McpJsonMapper mapper, Duration timeout) {
    String path = address.getRawPath().isEmpty() ? "/" : address.getRawPath();
    return HttpClientStreamableHttpTransport.builder(
            address.getScheme() + "://" + address.getRawAuthority())
        .endpoint(address.getRawQuery() == null ? path : path + "?" + address.getRawQuery())
        .jsonMapper(mapper)
        .connectTimeout(timeout)
        .customizeClient(client -> Optional.ofNullable(tls).ifPresent(client::sslContext))
        .addHttpRequestCustomizer(
            (request, method, uri, body, context) -> addHeaders(request, context))
        .build();
  }

  private void addHeaders(HttpRequest.Builder request, McpTransportContext context) {
    if (token != null) {
      request.setHeader("Authorization", "Bearer " + currentToken(token));
    }
    if (context.get(CORRELATION_ID) instanceof String id && HEADER_TEXT.matcher(id).matches()) {
      request.setHeader(CORRELATION_ID, id);
    }
  }

  private static String currentToken(Supplier<String> token) {
    try {
      String value = token.get().strip();
      Require.that(
          HEADER_TEXT.matcher(value).matches(), "a token must be printable ASCII without spaces");
      return value;
    } catch (RuntimeException e) {
      throw ToolException.unavailable("no valid bearer token could be had").causedBy(e);
    }
  }
}
