package dev.toolguardrails.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An answer whose status is no success, with the server's own words where it gave any. */
final class HttpRefusal extends IOException {
  private static final long serialVersionUID = 1L;
  private static final Pattern ABOUT_SESSION = Pattern.compile("(?i)session|initiali[sz]");

  /** The statuses that find fault with the request itself. */
  private static final Set<Integer> BAD_REQUEST = Set.of(400, 413, 422);

  private final int status;
  private final boolean mayBeAboutTheSession;

  private HttpRefusal(String message, int status, boolean mayBeAboutTheSession) {
    super(message);
    this.status = status;
    this.mayBeAboutTheSession = mayBeAboutTheSession;
  }

  static HttpRefusal of(HttpResponse<?> response, String body, UnaryOperator<String> redact) {
    int status = response.statusCode();
    String words = Text.line(redact.apply(words(response, body)), Failures.MESSAGE_LENGTH);
    boolean inSession = response.request().headers().firstValue(HttpTransport.SESSION).isPresent();
    boolean vague = words.isEmpty() || ABOUT_SESSION.matcher(words).find();
    String message =
        switch (status) {
          case 401, 403 -> "it refused the credentials with HTTP " + status;
          default ->
              (status < 500 ? "it refused the request with HTTP " : "it failed with HTTP ")
                  + status
                  + response
                      .headers()
                      .firstValue("Retry-After")
                      .filter(wait -> wait.matches("\\d{1,9}"))
                      .map(wait -> " and asks to wait " + wait + " s")
                      .orElse("")
                  + (words.isEmpty() ? "" : ": " + words);
        };
    return new HttpRefusal(
        message, status, inSession && (status == 404 || (status == 400 && vague)));
  }

  int status() {
    return status;
  }

  boolean mayBeAboutTheSession() {
    return mayBeAboutTheSession;
  }

  /** Whether the server turned this very request down, so that sending it again is of no use. */
  boolean isFinal() {
    return BAD_REQUEST.contains(status);
  }

  /** Whether nothing ran, and the same request may be taken later. A 5xx says neither. */
  boolean mayPass() {
    return status < 500 && !isFinal();
  }

  /** The message of a JSON-RPC error, of the forms that gateways use, or of plain text. */
  private static String words(HttpResponse<?> response, String body) {
    try {
      JsonNode json = Json.parse(body);
      return Stream.of("/error/message", "/message", "/detail", "/error")
          .map(json::at)
          .filter(JsonNode::isTextual)
          .map(JsonNode::textValue)
          .findFirst()
          .orElse("");
    } catch (IllegalArgumentException notJson) {
      return HttpTransport.mediaType(response).startsWith("text/plain") ? body : "";
    }
  }
}
