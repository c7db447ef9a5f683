package dev.toolguardrails.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCRequest;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Talks streamable HTTP. The SDK's own transport drops the body of a refusal, takes every 400 for a
 * lost session, does not resume a stream, and does not say whose stream broke.
 */
final class HttpTransport implements Transport {
  static final String SESSION = "Mcp-Session-Id";

  private static final Logger LOG = LoggerFactory.getLogger(McpTools.class);
  private static final String EVENTS = "text/event-stream";
  private static final int LONGEST_REFUSAL = 64 << 10;
  private static final Duration CLOSING_TIME = Duration.ofSeconds(5);
  private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(1);

  private interface Work {
    void run(Exchange exchange) throws IOException, InterruptedException;
  }

  private final HttpEndpoint endpoint;
  private final McpJsonMapper mapper;
  private final HttpClient client;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Transport.daemons("guardrails-mcp-http"));
  private final Set<Exchange> running = ConcurrentHashMap.newKeySet();
  private volatile Consumer<JSONRPCMessage> receiver = message -> {};
  private volatile @Nullable String session;
  private volatile @Nullable String version;

  HttpTransport(HttpEndpoint endpoint, McpJsonMapper mapper, Duration timeout) {
    this.endpoint = endpoint;
    this.mapper = mapper;
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout);
    Optional.ofNullable(endpoint.tls()).ifPresent(builder::sslContext);
    client = builder.build();
  }

  static String mediaType(HttpResponse<?> response) {
    return response.headers().firstValue("Content-Type").orElse("").toLowerCase(Locale.ROOT);
  }

  @Override
  public void start(Consumer<JSONRPCMessage> messages, Consumer<Throwable> onEnd) {
    receiver = messages;
  }

  @Override
  public CompletableFuture<Void> send(JSONRPCMessage message) {
    return inBackground(exchange -> exchange.post(message));
  }

  @Override
  public void agreeOn(String agreed) {
    version = agreed;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void listen() {
    inBackground(Exchange::listen);
  }

  @Override
  public void close() throws InterruptedException {
    threads.shutdown();
    running.forEach(exchange -> exchange.done.cancel(true));
    try {
      if (session != null) {
        HttpRequest delete = request().DELETE().timeout(CLOSING_TIME).build();
        client.send(delete, HttpResponse.BodyHandlers.ofInputStream()).body().close();
      }
    } catch (IOException | RuntimeException e) {
      LOG.debug("A session was left open: {}", Failures.reason(e));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private CompletableFuture<Void> inBackground(Work work) {
    Exchange exchange = new Exchange();
    CompletableFuture<Void> done = exchange.done;
    running.add(exchange);
    Future<?> thread =
        threads.submit(
            () -> {
              try {
                work.run(exchange);
                done.complete(null);
              } catch (IOException | InterruptedException | RuntimeException e) {
                done.completeExceptionally(e);
              } finally {
                exchange.hangUp();
              }
            });
    done.whenComplete(
        (result, failure) -> {
          running.remove(exchange);
          // Before Java 20 an interrupt alone does not end the reading of a body.
          exchange.hangUp();
          thread.cancel(true);
        });
    return done;
  }

  private HttpRequest.Builder request() {
    HttpRequest.Builder request = endpoint.request();
    Optional.ofNullable(session).ifPresent(id -> request.header(SESSION, id));
    Optional.ofNullable(version).ifPresent(id -> request.header("MCP-Protocol-Version", id));
    return request;
  }

  /** One message and its answer, or the stream of notices, over as many connections as it takes. */
  private final class Exchange {
    private final CompletableFuture<Void> done = new CompletableFuture<>();
    private final EventStream events = new EventStream();
    private volatile InputStream body = InputStream.nullInputStream();

    void post(JSONRPCMessage message) throws IOException, InterruptedException {
      HttpRequest.Builder request =
          request()
              .header("Accept", "application/json, " + EVENTS)
              .header("Content-Type", "application/json")
              .POST(HttpRequest.BodyPublishers.ofByteArray(mapper.writeValueAsBytes(message)));
      Correlation.headerId(message)
          .filter(id -> HttpEndpoint.TOKEN.matcher(id).matches())
          .ifPresent(id -> request.setHeader("X-Correlation-Id", id));
      HttpResponse<InputStream> response = connect(request);
      if (session == null) {
        session = response.headers().firstValue(SESSION).orElse(null);
      }
      // After a 202 the answer may still come with the notices.
      if (!(message instanceof JSONRPCRequest sent) || response.statusCode() == 202) {
        return;
      }
      if (mediaType(response).startsWith(EVENTS)) {
        awaitAnswer(sent.id());
        return;
      }
      byte[] answer = body.readNBytes(LONGEST_MESSAGE + 1);
      Transport.checkSize(answer.length);
      if (!deliver(new String(answer, UTF_8), sent.id())) {
        throw new Broken("what it sent is no answer to the request");
      }
    }

    /** Follows the server's notices until it refuses to send any. */
    void listen() throws InterruptedException {
      Duration backOff = Duration.ZERO;
      while (!threads.isShutdown()) {
        try {
          if (!resume()) {
            return;
          }
          backOff = Duration.ZERO;
          read(null);
        } catch (IOException | RuntimeException e) {
          if (e instanceof HttpRefusal refusal && refusal.status() < 500) {
            return;
          }
          Duration doubled = backOff.multipliedBy(2).plusSeconds(1);
          backOff = doubled.compareTo(LONGEST_BACK_OFF) < 0 ? doubled : LONGEST_BACK_OFF;
        }
        Thread.sleep(events.retry().plus(backOff).toMillis());
      }
    }

    void hangUp() {
      try {
        body.close();
      } catch (IOException e) {
        LOG.debug("A connection did not close cleanly");
      }
    }

    /** A server may close the stream before the answer, and say when to come back for the rest. */
    private void awaitAnswer(Object id) throws IOException, InterruptedException {
      while (!read(id)) {
        if (events.lastId().isEmpty() || !resumeLater()) {
          // With no cause, since a failure to connect would say that the request never arrived.
          throw new Broken("its answer was cut off");
        }
      }
    }

    private boolean resumeLater() throws InterruptedException {
      Thread.sleep(events.retry().toMillis());
      try {
        return resume();
      } catch (IOException | RuntimeException e) {
        LOG.debug("A stream could not be resumed: {}", Failures.reason(e));
        return false;
      }
    }

    private boolean resume() throws IOException, InterruptedException {
      HttpRequest.Builder request = request().header("Accept", EVENTS);
      events.lastId().ifPresent(id -> request.header("Last-Event-ID", id));
      return mediaType(connect(request)).startsWith(EVENTS);
    }

    /** Hands on the events of one connection, and says whether one answered the request. */
    private boolean read(@Nullable Object id) throws Broken {
      boolean answered = false;
      events.continueWith(body);
      try {
        for (String data = events.next(); data != null; data = events.next()) {
          answered |= deliver(data, id);
        }
      } catch (Broken tooLong) {
        throw tooLong;
      } catch (IOException e) {
        LOG.debug("A stream of events broke off");
      }
      return answered;
    }

    /** Hands a message on, and says whether it answers the request. */
    private boolean deliver(String json, @Nullable Object id) {
      JSONRPCMessage message;
      try {
        message = McpSchema.deserializeJsonRpcMessage(mapper, json);
      } catch (IOException | RuntimeException e) {
        // The parser's own message would quote the result, which may be secret.
        LOG.warn("Skipped a part of an MCP server's answer that is not a JSON-RPC message");
        return false;
      }
      receiver.accept(message);
      return id != null
          && message instanceof JSONRPCResponse response
          && id.toString().equals(String.valueOf(response.id()));
    }

    private HttpResponse<InputStream> connect(HttpRequest.Builder request)
        throws IOException, InterruptedException {
      hangUp();
      HttpResponse<InputStream> response =
          client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
      body = response.body();
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (response.statusCode() / 100 != 2) {
        String words = new String(body.readNBytes(LONGEST_REFUSAL), UTF_8);
        throw HttpRefusal.of(
            response, words, text -> endpoint.withoutCredentials(text, response.request()));
      }
      return response;
    }
  }
}
