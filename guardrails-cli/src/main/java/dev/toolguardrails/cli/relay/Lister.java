package dev.toolguardrails.cli.relay;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Asks the server for its tools, unseen by the host. One thread asks, and another delivers. */
final class Lister {
  private static final String FAILURE =
      "The call did not run, since the server did not list its tools: ";

  private final String idPrefix = "guardrails-" + UUID.randomUUID() + "-";
  private final BlockingQueue<Page> pages = new LinkedBlockingQueue<>();
  private final ServerTools tools;
  private final Consumer<RawJson> toServer;
  private final Duration timeout;
  private long requests;
  private volatile String firstPageId = "";

  private record Page(RawJson response, ToolSet tools) {}

  /** The server did not give its list, so a call cannot be checked. */
  static final class NoListException extends Exception {
    private static final long serialVersionUID = 1L;

    private final transient RawJson answer;

    NoListException(RawJson answer) {
      this.answer = answer;
    }

    /** What to answer the call with. */
    RawJson answer() {
      return answer;
    }
  }

  Lister(ServerTools tools, Consumer<RawJson> toServer, Duration timeout) {
    this.tools = tools;
    this.toServer = toServer;
    this.timeout = timeout;
  }

  /** The whole list, for judging this call. */
  ToolSet list(RawJson call) throws NoListException, InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    List<ToolDefinition> all = new ArrayList<>();
    Set<String> cursors = new HashSet<>();
    RawJson cursor = RawJson.ABSENT;
    do {
      String id = idPrefix + ++requests;
      firstPageId = cursor.isNull() ? id : firstPageId;
      toServer.accept(Messages.listTools(RawJson.of(id), cursor, call));
      Page page = await(id, deadline, call);
      RawJson error = page.response.get("error");
      if (!error.isNull() && !"".equals(cursor.text())) {
        // Its code and data may tell the host what to do, such as to change its protocol version.
        throw new NoListException(
            Messages.error(call.get("id"), error, FAILURE + error.get("message").text()));
      }
      all.addAll(page.tools.definitions());
      cursor = page.response.at("result/nextCursor");
      // Some servers end with an empty cursor, and then refuse it or start again.
    } while (!cursor.isNull() && cursors.add(cursor.json()));
    return ToolSet.of(all);
  }

  /** Takes a response if it is for the relay, however late it comes. */
  boolean take(RawJson response) {
    String id = String.valueOf(response.get("id").text());
    if (!id.startsWith(idPrefix)) {
      return false;
    }
    RawJson result = response.get("result");
    pages.add(
        new Page(
            response,
            result.isNull() ? ToolSet.of() : tools.learn(result, id.equals(firstPageId))));
    return true;
  }

  private Page await(String id, long deadline, RawJson call)
      throws NoListException, InterruptedException {
    while (true) {
      long left = deadline - System.nanoTime();
      Page page = left > 0 ? pages.poll(left, TimeUnit.NANOSECONDS) : null;
      if (page == null) {
        String cause = "no answer within " + Text.count(timeout.toSeconds(), "second");
        throw new NoListException(
            Messages.error(call.get("id"), Messages.INTERNAL_ERROR, FAILURE + cause));
      }
      if (id.equals(page.response.get("id").text())) {
        return page;
      }
    }
  }
}
