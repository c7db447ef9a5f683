package dev.toolguardrails.composio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** A local server that gives scripted answers in the shapes of Composio's listing API. */
final class LocalComposio implements AutoCloseable {
  static final String KEY = "ak_test_0123456789";
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  final List<String> requests = new CopyOnWriteArrayList<>();
  final List<String> bodies = new CopyOnWriteArrayList<>();
  final List<String> keys = new CopyOnWriteArrayList<>();
  final List<Duration> waits = new CopyOnWriteArrayList<>();

  private final Queue<HttpHandler> answers = new ConcurrentLinkedQueue<>();
  private final CountDownLatch released = new CountDownLatch(1);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  LocalComposio() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/api/v3.1";
  }

  /** A client of this server, which notes its waits and does not sit through them. */
  ComposioClient.Builder client() {
    return ComposioClient.builder(KEY)
        .baseUrl(URI.create(url() + "/"))
        .httpClient(HTTP)
        .sleeper(waits::add);
  }

  /** Adds an answer, whose JSON is written with single quotes. Headers are name, value, ... */
  LocalComposio answer(int status, String body, String... headers) {
    answers.add(
        exchange -> {
          for (int i = 0; i < headers.length; i += 2) {
            exchange.getResponseHeaders().add(headers[i], headers[i + 1]);
          }
          byte[] bytes = bytes(body);
          exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
          exchange.getResponseBody().write(bytes);
        });
    return this;
  }

  LocalComposio page(String nextCursor, String... tools) {
    return answer(
        200,
        "{'items':[%s],'next_cursor':%s,'total_pages':2.0,'current_page':1.0}"
            .formatted(
                String.join(",", tools), nextCursor == null ? null : "'" + nextCursor + "'"));
  }

  /** Adds an answer that stops halfway, and then ends or, once released, goes on. */
  LocalComposio halfOf(String body, boolean goesOn) {
    answers.add(
        exchange -> {
          byte[] bytes = bytes(body);
          int half = bytes.length / 2;
          exchange.sendResponseHeaders(200, bytes.length);
          exchange.getResponseBody().write(bytes, 0, half);
          exchange.getResponseBody().flush();
          if (!goesOn) {
            throw new IOException("the server drops the connection");
          }
          awaitRelease();
          exchange.getResponseBody().write(bytes, half, bytes.length - half);
        });
    return this;
  }

  /** Adds an answer that does not start until it is released. */
  LocalComposio silence() {
    answers.add(exchange -> awaitRelease());
    return this;
  }

  void release() {
    released.countDown();
  }

  /** A definition that requires these text fields. */
  static String tool(String slug, String... required) {
    return """
        {'slug':'%s','name':'A title','tags':[],'is_deprecated':false,
         'deprecated':{'is_deprecated':false},
         'input_parameters':{'type':'object','required':[%s],'properties':{%s}}}
        """
        .formatted(
            slug,
            Stream.of(required).map(field -> "'" + field + "'").collect(joining(",")),
            Stream.of(required)
                .map(field -> "'" + field + "':{'type':'string'}")
                .collect(joining(",")));
  }

  @Override
  public void close() {
    release();
    server.stop(0);
    threads.shutdown();
  }

  private void handle(HttpExchange exchange) throws IOException {
    requests.add(exchange.getRequestURI().toString().replace("/api/v3.1", ""));
    bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8).replace('"', '\''));
    keys.add(exchange.getRequestHeaders().getFirst("x-api-key"));
    requireNonNullElse(answers.poll(), unscripted -> unscripted.sendResponseHeaders(418, -1))
        .handle(exchange);
    exchange.close();
  }

  private void awaitRelease() {
    try {
      released.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static byte[] bytes(String body) {
    return body.replace('\'', '"').getBytes(UTF_8);
  }
}
