package dev.toolguardrails.cli.relay;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.cli.json.RawJson;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Carries lines between a host and a server, past a {@link Session}. It serves one session. */
public final class Relay {
  /** How long the output of a server that has ended may be silent, if a child keeps it open. */
  private static final int QUIET_MILLIS = 2_000;

  /** Keeps the host's requests in order while a call waits for the list of tools. */
  private final ExecutorService requests = Executors.newSingleThreadExecutor(Relay::daemon);

  /** Odd while a line of the server is on its way to the host. */
  private final AtomicLong deliveries = new AtomicLong();

  private final OutputStream host;
  private final Process server;
  private final Session session;

  /**
   * A relay to a running server.
   *
   * @param serverName what the policy calls the server
   * @param timeout how long the server may take to list its tools
   */
  public Relay(
      Guardrails guard,
      @Nullable String serverName,
      Duration timeout,
      OutputStream host,
      Process server) {
    this.host = host;
    this.server = server;
    ServerTools tools = new ServerTools(serverName);
    session =
        new Session(guard, tools, new Lister(tools, list -> toServer(Line.of(list)), timeout));
  }

  /** Relays until the server has ended and all it said is delivered, and returns its status. */
  public int run(InputStream fromHost) throws InterruptedException {
    Thread responses = daemon(() -> pump(server.getInputStream(), this::fromServer));
    responses.start();
    daemon(() -> pump(fromHost, this::fromHost)).start();
    int status = server.waitFor();
    long before;
    do {
      before = deliveries.get();
      responses.join(QUIET_MILLIS);
    } while (responses.isAlive() && (before % 2 == 1 || before != deliveries.get()));
    return status;
  }

  /** Whichever side ends, the server learns it the protocol's way: its input is closed. */
  private void pump(InputStream in, Consumer<Line> action) {
    try {
      Line.readAll(in, action);
    } catch (IOException e) {
      LoggerFactory.getLogger(Relay.class).warn("A stream broke off", e);
    } finally {
      requests.execute(this::closeServerInput);
    }
  }

  private void fromHost(Line line) {
    if (line.isBlank() || line.messages().stream().allMatch(Relay::mayOvertake)) {
      toServer(line);
    } else {
      requests.execute(() -> judge(line));
    }
  }

  /** The server may need a response, such as the host's roots, before it can list its tools. */
  private static boolean mayOvertake(RawJson message) {
    try {
      return message.isObject()
          && (!message.has("method") || "ping".equals(message.get("method").text()));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private void judge(Line line) {
    List<RawJson> passed = new ArrayList<>();
    List<RawJson> answers = new ArrayList<>();
    for (RawJson message : line.messages()) {
      judge(message, answers::add).ifPresent(passed::add);
    }
    if (!answers.isEmpty()) {
      toHost(line.with(answers));
    }
    if (!passed.isEmpty()) {
      toServer(line.with(passed));
    }
  }

  /** What the relay cannot read must not pass: a laxer parser might find a call in it. */
  private Optional<RawJson> judge(RawJson message, Consumer<RawJson> answer) {
    RawJson id = RawJson.ABSENT;
    try {
      if (message.isObject()) {
        id = message.get("id");
        return session.fromHost(message, answer);
      }
      answer.accept(Messages.error(id, Messages.PARSE_ERROR, "Not a JSON-RPC message."));
    } catch (IllegalArgumentException e) {
      answer.accept(Messages.error(id, Messages.INVALID_REQUEST, "Not sent: " + e.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | OutOfMemoryError e) {
      LoggerFactory.getLogger(Relay.class).warn("A message could not be checked", e);
      answer.accept(Messages.error(id, Messages.INTERNAL_ERROR, "Not sent: the relay failed."));
    }
    return Optional.empty();
  }

  private void fromServer(Line line) {
    deliveries.incrementAndGet();
    try {
      List<RawJson> passed =
          line.messages().stream().map(session::fromServer).flatMap(Optional::stream).toList();
      if (!passed.isEmpty() || line.messages().isEmpty()) {
        toHost(line.with(passed));
      }
    } catch (IllegalArgumentException keyAppearsTwice) {
      toHost(line);
    }
    deliveries.incrementAndGet();
  }

  private synchronized void toHost(Line line) {
    try {
      line.writeTo(host);
    } catch (IOException hostIsGone) {
      requests.execute(this::closeServerInput);
    }
  }

  private void toServer(Line line) {
    try {
      // The stream is buffered, and takes each write as a whole.
      line.writeTo(server.getOutputStream());
    } catch (IOException e) {
      LoggerFactory.getLogger(Relay.class).warn("The server takes no more input", e);
    }
  }

  private void closeServerInput() {
    try {
      server.getOutputStream().close();
    } catch (IOException e) {
      LoggerFactory.getLogger(Relay.class).debug("The server's input was broken already", e);
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "guardrails-relay");
    thread.setDaemon(true);
    return thread;
  }
}
