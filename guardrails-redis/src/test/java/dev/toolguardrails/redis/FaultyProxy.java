package dev.toolguardrails.redis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;

/** Stands before a local Redis, notes what is sent, and spoils one write when told to. */
final class FaultyProxy implements AutoCloseable {
  /** What becomes of the write. Its connection is cut in every case. */
  enum Fault {
    /** Redis does it, and the answer is lost. */
    LOSE_ANSWER,
    /** The same, and nothing gets through until {@link #mend}. */
    LOSE_ANSWER_AND_FAIL,
    /** It is held back until {@link #deliverLate}, and nothing gets through until {@link #mend}. */
    DELAY_AND_FAIL
  }

  private record Plan(Predicate<String> write, Fault fault, Runnable meanwhile) {}

  private final InetAddress local = InetAddress.getByName("127.0.0.1");
  private final ServerSocket listener = new ServerSocket(0, 100, local);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final StringBuffer sent = new StringBuffer();
  private final AtomicReference<Plan> plan = new AtomicReference<>();
  private final int target;
  private volatile boolean failing;
  private volatile String delayed;

  FaultyProxy(int target) throws IOException {
    this.target = target;
    threads.submit(
        () -> {
          while (true) {
            Socket client = listener.accept();
            threads.submit(() -> serve(client));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  URI address(int timeoutMillis) {
    return URI.create("redis://127.0.0.1:" + port() + "?timeoutMillis=" + timeoutMillis);
  }

  /** Spoils the next write that holds the text. */
  void spoil(String text, Fault fault) {
    spoil(text, fault, () -> {});
  }

  /** The same, with something that happens before the connection is cut. */
  void spoil(String text, Fault fault, Runnable meanwhile) {
    plan.set(new Plan(each -> each.contains("EVAL") && each.contains(text), fault, meanwhile));
  }

  boolean hasSpoiled() {
    return plan.get() == null;
  }

  void mend() {
    failing = false;
  }

  void deliverLate() throws IOException {
    deliver(delayed);
  }

  String sent() {
    return sent.toString();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private Void serve(Socket client) throws IOException {
    try (client;
        Socket server = new Socket(local, target)) {
      threads.submit(() -> server.getInputStream().transferTo(client.getOutputStream()));
      byte[] buffer = new byte[65_536];
      for (int count; (count = client.getInputStream().read(buffer)) > 0 && !failing; ) {
        String request = new String(buffer, 0, count, ISO_8859_1);
        sent.append(request);
        Plan planned = plan.get();
        if (planned != null && planned.write.test(request) && plan.compareAndSet(planned, null)) {
          carryOut(planned, request);
          break;
        }
        server.getOutputStream().write(buffer, 0, count);
      }
    }
    return null;
  }

  private void carryOut(Plan planned, String request) throws IOException {
    if (planned.fault == Fault.DELAY_AND_FAIL) {
      delayed = request;
    } else {
      deliver(request);
    }
    planned.meanwhile.run();
    failing = planned.fault != Fault.LOSE_ANSWER;
  }

  private void deliver(String request) throws IOException {
    try (Socket server = new Socket(local, target)) {
      server.getOutputStream().write(request.getBytes(ISO_8859_1));
      if (server.getInputStream().read() != ':') {
        throw new IOException("Redis did not take the write");
      }
    }
  }
}
