package dev.toolguardrails.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Talks to a child process over its standard streams. The SDK's own transport does not report that
 * the process has died, reads its output in the platform's charset, and hands it every environment
 * variable.
 */
final class ProcessTransport implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(McpTools.class);
  private static final long EXIT_WAIT_MILLIS = 1_000;
  private static final String ENDED = "its process ended";

  private final McpJsonMapper mapper;
  private final Process process;

  /** A process that stops reading blocks this thread, and no caller. */
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(Transport.daemons("guardrails-mcp-writer"));

  ProcessTransport(ProcessBuilder command, McpJsonMapper mapper) throws IOException {
    this.mapper = mapper;
    process = command.start();
  }

  @Override
  public void start(Consumer<JSONRPCMessage> receiver, Consumer<Throwable> onEnd) {
    Transport.daemons("guardrails-mcp-reader").newThread(() -> read(receiver, onEnd)).start();
  }

  @Override
  public CompletableFuture<Void> send(JSONRPCMessage message) {
    return CompletableFuture.runAsync(() -> write(message), writer);
  }

  /** Closes the process's input, then asks it to end, then makes it; its children too. */
  @Override
  public void close() throws InterruptedException {
    List<ProcessHandle> family =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    try {
      writer.execute(this::closeInput);
      process.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
      family.forEach(ProcessHandle::destroy);
      process.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
    } finally {
      family.forEach(ProcessHandle::destroyForcibly);
      writer.shutdown();
    }
    process.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void write(JSONRPCMessage message) {
    try {
      OutputStream input = process.getOutputStream();
      input.write(mapper.writeValueAsBytes(message));
      input.write('\n');
      input.flush();
    } catch (IOException brokenPipe) {
      throw new UncheckedIOException(new Broken(ENDED));
    }
  }

  private void closeInput() {
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      LOG.debug("An MCP server had already stopped reading");
    }
  }

  private void read(Consumer<JSONRPCMessage> receiver, Consumer<Throwable> onEnd) {
    String reason = ENDED;
    try (InputStream output = process.getInputStream()) {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int next = output.read(); next >= 0; next = output.read()) {
        if (next == '\n') {
          decode(line.toString(UTF_8).strip()).ifPresent(receiver);
          line = new ByteArrayOutputStream();
        } else {
          line.write(next);
          Transport.checkSize(line.size());
        }
      }
    } catch (IOException e) {
      reason = String.valueOf(e.getMessage());
    } finally {
      onEnd.accept(new Broken(reason));
    }
  }

  /** Many servers print a banner or a log line among their messages. */
  private Optional<JSONRPCMessage> decode(String line) {
    try {
      return line.isEmpty()
          ? Optional.empty()
          : Optional.of(McpSchema.deserializeJsonRpcMessage(mapper, line));
    } catch (IOException | RuntimeException e) {
      LOG.warn("Skipped a line of an MCP server's output that is not a JSON-RPC message");
      return Optional.empty();
    }
  }
}
