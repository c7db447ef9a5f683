package dev.toolguardrails.cli.relay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.internal.json.Json;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;

/** A running relay, with both of its ends in a test's hands. */
final class Wire {
  final End host = new End();
  final End server = new End();

  private final CountDownLatch exit = new CountDownLatch(1);
  private final FutureTask<Integer> relay;

  Wire(Guardrails guard, Duration timeout) throws IOException {
    Relay running = new Relay(guard, "rooms", timeout, host.fromRelay, new ServerProcess());
    relay = new FutureTask<>(() -> running.run(host.toRelay));
    new Thread(relay).start();
  }

  /** Ends the session as a host does, and returns what the server had not read yet. */
  String close() throws Exception {
    host.out.close();
    String unread = server.readUntil(-1);
    server.out.close();
    exit.countDown();
    relay.get();
    return unread;
  }

  /** One side. Its lines are written with single quotes. */
  static final class End {
    private final OutputStream out;
    private final Reader in;
    private final InputStream toRelay;
    private final OutputStream fromRelay;

    End() throws IOException {
      Pipe there = Pipe.open();
      Pipe back = Pipe.open();
      out = Channels.newOutputStream(there.sink());
      toRelay = Channels.newInputStream(there.source());
      fromRelay = new BufferedOutputStream(Channels.newOutputStream(back.sink()));
      in = new BufferedReader(new InputStreamReader(Channels.newInputStream(back.source()), UTF_8));
    }

    void sends(String line) throws IOException {
      out.write((line.replace('\'', '"') + "\n").getBytes(UTF_8));
    }

    void gets(String line) throws IOException {
      assertThat(readUntil('\n')).isEqualTo(line.replace('\'', '"'));
    }

    JsonNode next() throws IOException {
      return Json.parse(readUntil('\n'));
    }

    private String readUntil(int end) throws IOException {
      StringBuilder text = new StringBuilder();
      for (int c = in.read(); c != end && c >= 0; c = in.read()) {
        text.append((char) c);
      }
      return text.toString();
    }
  }

  private final class ServerProcess extends Process {
    @Override
    public OutputStream getOutputStream() {
      return server.fromRelay;
    }

    @Override
    public InputStream getInputStream() {
      return server.toRelay;
    }

    @Override
    public InputStream getErrorStream() {
      return InputStream.nullInputStream();
    }

    @Override
    public int waitFor() throws InterruptedException {
      exit.await();
      return 0;
    }

    @Override
    public int exitValue() {
      return 0;
    }

    @Override
    public void destroy() {
      exit.countDown();
    }
  }
}
