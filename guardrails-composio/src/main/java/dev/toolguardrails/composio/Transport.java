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

  private record Route(String method, String path) {}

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
    return exchange(new Route("GET", path), request(path + "?" + query), reader);
  }

  /** Posts a JSON object, and hands the one in the answer to a reader. */
  <T> T post(String path, JsonNode body, Function<JsonNode, T> reader)
      throws RequestFailure, InterruptedException {
    HttpRequest.Builder request =
        request(path)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(Json.write(body)));
    return exchange(new Route("POST", path), request, reader);
  }

  private HttpRequest.Builder request(String target) {
    return HttpRequest.newBuilder(URI.create(baseUrl + target))
        .header("x-api-key", apiKey)
        .header("Accept", "application/json");
  }

  private <T> T exchange(Route route, HttpRequest.Builder request, Function<JsonNode, T> reader)
      throws RequestFailure, InterruptedException {
    HttpResponse<String> response = send(route, request.build());
    int status = response.statusCode();
    // Taken for the API's own, such an answer would say of every tool that it does not exist.
    if (status == 404 && response.body().stripLeading().startsWith("<")) {
      throw new RequestFailure(
          describe(route, "status 404 with a web page; check the base URL"),
          RequestFailure.NOT_THE_API,
          Duration.ZERO);
    }
    if (status != 200 && status != 201) {
      String header = response.headers().firstValue("Retry-After").orElse("").strip();
      throw new RequestFailure(
          describe(route, "status " + status + detail(status, response.body())),
          status,
          Retries.retryAfter(header, Instant.now()));
    }
    try {
      return reader.apply(Json.parse(response.body()));
    } catch (JsonSyntaxException e) {
      boolean cutOff = e.kind() == JsonSyntaxException.Kind.CUT_OFF;
      throw noAnswer(route, cutOff ? "the answer is cut off" : "the answer is not JSON");
    } catch (IllegalArgumentException e) {
      throw new RequestFailure(
          describe(route, "unexpected answer: " + e.getMessage()), status, Duration.ZERO);
    }
  }

  /** A request's own time-out ends with the headers, so the wait for the body is bounded here. */
  private HttpResponse<String> send(Route route, HttpRequest request)
      throws RequestFailure, InterruptedException {
    Future<HttpResponse<String>> response =
        http.sendAsync(request, head -> new BoundedBody(MOST_BYTES));
    try {
      return response.get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw noAnswer(route, "no whole answer within " + timeout.toMillis() + " ms");
    } catch (ExecutionException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw noAnswer(
          route,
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

  private RequestFailure noAnswer(Route route, String problem) {
    return new RequestFailure(describe(route, problem), RequestFailure.NO_ANSWER, Duration.ZERO);
  }

  private String describe(Route route, String problem) {
    return withoutKey(route.method() + " " + baseUrl + route.path() + ": " + problem);
  }

  /** The key goes before the text is clipped, which could leave half of it. */
  private String shown(String text) {
    return Text.line(withoutKey(text), DETAIL_LENGTH);
  }

  private String withoutKey(String text) {
    return text.replace(apiKey, "[API key]");
  }
}
