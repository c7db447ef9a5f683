package dev.toolguardrails.mcp;

import io.modelcontextprotocol.spec.McpSchema.JSONRPCMessage;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;

/** Carries the messages of one session to a server and back. Implementations are thread-safe. */
interface Transport {
  int LONGEST_MESSAGE = 16 << 20;

  /** A break in the connection, in words that the model may read. */
  final class Broken extends IOException {
    private static final long serialVersionUID = 1L;

    Broken(String reason) {
      super(reason);
    }
  }

  /** Says where the server's messages go, and whom to tell once no further one can come. */
  void start(Consumer<JSONRPCMessage> receiver, Consumer<Throwable> onEnd);

  /** Fails if the message or the answer to it is lost. Cancel it to stop waiting for either. */
  CompletableFuture<Void> send(JSONRPCMessage message);

  /** Takes the protocol version that the server chose. */
  default void agreeOn(String version) {}

  /** Starts to receive what the server sends unasked, where that takes a request. */
  default void listen() {}

  /** Ends the session, within a few seconds. */
  void close() throws InterruptedException;

  static void checkSize(int length) throws Broken {
    if (length > LONGEST_MESSAGE) {
      throw new Broken("it sent a message of more than 16 MiB");
    }
  }

  static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
