package dev.toolguardrails.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Talks to a child process over its standard streams. The SDK's own transport does not report that
 * the process has died, reads its output in the platform's charset, and hands it every environment
 * variable.
 */
final class ProcessTransport implements McpClientTransport {
  private static final Logger LOG = LoggerFactory.getLogger(McpTools.class);
  private static final int LONGEST_MESSAGE = 16 << 20;
  private static final long EXIT_WAIT_MILLIS = 1_000;
  private static final String ENDED = "its process ended";

  /** Reported once no further message can come. */
  static final class EndedException extends IOException {
    private static final long serialVersionUID = 1L;

    EndedException(String reason) {
      super(reason);
    }
  }

  private final McpJsonMapper mapper;
  private final Process process;

  /** A process that stops reading blocks this thread, and no caller. */
  private final Scheduler writer = Schedulers.newSingle("guardrails-mcp-writer", true);

  private volatile Consumer<Throwable> onFailure = failure -> {};

  ProcessTransport(ProcessBuilder command, McpJsonMapper mapper) throws IOException {
    this.mapper = mapper;
    try {
      process = command.start();
    } catch (IOException e) {
      writer.dispose();
      throw e;
    }
  }

  @Override
  public void setExceptionHandler(Consumer<Throwable> handler) {
    onFailure = handler;
  }

  @Override
  public Mono<Void> connect(Function<Mono<JSONRPCMessage>, Mono<JSONRPCMessage>> handler) {
    return Mono.fromRunnable(
        () -> {
          Thread reader =
              new Thread(
                  () -> read(message -> handler.apply(Mono.just(message)).subscribe()),
                  "guardrails-mcp-reader");
          reader.setDaemon(true);
          reader.start();
        });
  }

  @Override
  public Mono<Void> sendMessage(JSONRPCMessage message) {
    return Mono.fromCallable(() -> write(message))
        .subscribeOn(writer)
        .onErrorMap(IOException.class, brokenPipe -> new EndedException(ENDED))
        .then();
  }

  @Override
  public <T> T unmarshalFrom(Object data, TypeRef<T> type) {
    return mapper.convertValue(data, type);
  }

  /** Closes the process's input, then asks it to end, then makes it; its children too. */
  @Override
  public Mono<Void> closeGracefully() {
    return GuardedHandlers.offload(
            () -> {
              List<ProcessHandle> family =
                  Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
              Mono.fromCallable(this::closeInput).subscribeOn(writer).onErrorComplete().subscribe();
              process.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
              family.forEach(ProcessHandle::destroy);
              process.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
              family.forEach(ProcessHandle::destroyForcibly);
              writer.dispose();
              return process.waitFor(EXIT_WAIT_MILLIS, TimeUnit.MILLISECONDS);
            })
        .then();
  }

  private JSONRPCMessage write(JSONRPCMessage message) throws IOException {
    OutputStream input = process.getOutputStream();
    input.write(mapper.writeValueAsBytes(message));
    input.write('\n');
    input.flush();
    return message;
  }

  private Process closeInput() throws IOException {
    process.getOutputStream().close();
    return process;
  }

  private void read(Consumer<JSONRPCMessage> receiver) {
    String reason = ENDED;
    try (InputStream output = process.getInputStream()) {
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      for (int next = output.read(); next >= 0; next = output.read()) {
        if (next == '\n') {
          decode(line.toString(UTF_8).strip()).ifPresent(receiver);
          line = new ByteArrayOutputStream();
        } else if (line.size() == LONGEST_MESSAGE) {
          throw new IOException("it sent a message of more than 16 MiB");
        } else {
          line.write(next);
        }
      }
    } catch (IOException e) {
      reason = String.valueOf(e.getMessage());
    } finally {
      onFailure.accept(new EndedException(reason));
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
