package dev.toolguardrails.composio;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Text;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** Makes one request, and is the only holder of the API key: no text leaves here with it. */
final class Transport {
  private static final int MOST_BYTES = 64 << 20;
  private static final int DETAIL_LENGTH = 200;

  private final HttpClient http;
  private final String baseUrl;
  private final String apiKey;
  private final Duration timeout;

  Transport(HttpClient http, String baseUrl, String apiKey, Duration timeout) {
    this.http = http;
    this.baseUrl = baseUrl;
    this.apiKey = apiKey;
    this.timeout = timeout;
  }

  /**
   * Gets a JSON object and hands it to a reader.
   *
   * @param query encoded, without its question mark
   * @param reader throws {@link IllegalArgumentException} for an object of the wrong shape
   */
  <T> T get(String path, String query, Function<JsonNode, T> reader)
      throws RequestFailure, InterruptedException {
    HttpResponse<String> response = send(path, query);
    int status = response.statusCode();
    if (status != 200) {
      String header = response.headers().firstValue("Retry-After").orElse("").strip();
      throw new RequestFailure(
          describe(path, "status " + status + detail(status, response.body())),
          status,
          Retries.retryAfter(header, Instant.now()));
    }
    try {
      return reader.apply(Json.parse(response.body()));
    } catch (JsonSyntaxException e) {
      boolean cutOff = e.kind() == JsonSyntaxException.Kind.CUT_OFF;
      throw noAnswer(path, cutOff ? "the answer is cut off" : "the answer is not JSON");
    } catch (IllegalArgumentException e) {
      throw new RequestFailure(
          describe(path, "unexpected answer: " + e.getMessage()), status, Duration.ZERO);
    }
  }

  /** A request's own time-out ends with the headers, so the wait for the body is bounded here. */
  private HttpResponse<String> send(String path, String query)
      throws RequestFailure, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(baseUrl + path + "?" + query))
            .header("x-api-key", apiKey)
            .header("Accept", "application/json")
            .build();
    Future<HttpResponse<String>> response =
        http.sendAsync(request, head -> new BoundedBody(MOST_BYTES));
    try {
      return response.get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw noAnswer(path, "no whole answer within " + timeout.toMillis() + " ms");
    } catch (ExecutionException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw noAnswer(
          path,
          cause instanceof ConnectException
              ? "cannot connect"
              : "the connection failed: " + shown(cause.toString()));
    } finally {
      response.cancel(true);
    }
  }

  /** Errors come as {@code {"error": {"message": ...}}} or as {@code {"message": ...}}. */
  private String detail(int status, String body) {
    if (status / 100 == 3) {
      return ": a redirect is not followed, since it would carry the API key; change the base URL";
    }
    JsonNode root;
    try {
      root = Json.parse(body);
    } catch (JsonSyntaxException e) {
      return "";
    }
    JsonNode error = root.path("error").isObject() ? root.path("error") : root;
    return part(": ", error.has("message") ? error.path("message") : root.path("error"))
        + part("; suggested fix: ", error.path("suggested_fix"))
        + part("; request id: ", error.path("request_id"));
  }

  private String part(String label, JsonNode text) {
    return text.isTextual() ? label + Text.quote(shown(text.textValue()), DETAIL_LENGTH) : "";
  }

  private RequestFailure noAnswer(String path, String problem) {
    return new RequestFailure(describe(path, problem), RequestFailure.NO_ANSWER, Duration.ZERO);
  }

  private String describe(String path, String problem) {
    return withoutKey("GET " + baseUrl + path + ": " + problem);
  }

  /** The key goes before the text is clipped, which could leave half of it. */
  private String shown(String text) {
    return Text.line(withoutKey(text), DETAIL_LENGTH);
  }

  private String withoutKey(String text) {
    return text.replace(apiKey, "[API key]");
  }
}
