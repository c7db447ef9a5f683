package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.JsonRecords;
import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The calls in a file of any known format, each once. Not thread-safe. */
public final class Recording {
  private static final String EXPECTED =
      "expected calls with a \"name\" and \"arguments\", or the messages or traces of OpenAI,"
          + " Anthropic, Gemini, Bedrock, MCP, LangChain, LangChain4j, Spring AI, OpenTelemetry,"
          + " Langfuse, LangSmith, Claude Code or Codex";

  /** The marks of records that known formats hold between their calls and messages. */
  private static final String FILLER =
      "type|object|jsonrpc|traceId|record_type|$set|$rewindTo|resourceSpans|resourceMetrics|choices"
          + "|usageMetadata|messageStart|contentBlockStart|contentBlockDelta|contentBlockStop"
          + "|messageStop|metadata/usage";

  private final CarriedTools tools = new CarriedTools();
  private final Omissions omissions = new Omissions();
  private final Conversation conversation = new Conversation();
  private final Calls calls = new Calls(tools, conversation, omissions);
  private final Walk walk = new Walk(conversation, tools, calls, omissions);
  private final JsonRecords records;
  private boolean recognised;
  private boolean ownFormat;
  private boolean anyCall;

  /** Takes the calls that have been read so far. */
  @FunctionalInterface
  public interface Listener {
    void accept(List<RecordedCall> calls) throws IOException;
  }

  /** A recording that has not been read yet. */
  public Recording(JsonRecords records) {
    this.records = records;
  }

  /** The definitions that the recording has carried so far. */
  public ToolCatalog catalog() {
    return tools;
  }

  /** The last definition of each tool that the recording has carried so far. */
  public ToolSet tools() {
    return tools.all();
  }

  /**
   * Reads to the end. The listener gets the calls of each record at once, and those in traces last.
   *
   * @throws IOException if a record cannot be read, after the calls before it; or if nothing in the
   *     file is known
   */
  public void read(Listener listener) throws IOException {
    try {
      while (records.next()) {
        records.read(this::add);
        deliver(listener);
      }
    } finally {
      // Half a record is not judged.
      calls.take();
      walk.end();
      calls.finish();
      deliver(listener);
    }
    if (!recognised) {
      throw new IOException(records.name() + ": nothing is recognised; " + EXPECTED);
    }
    if (!anyCall && omissions.includeCalls()) {
      throw new IOException(warnings().get(0) + ", and found no other call");
    }
  }

  /** What was passed over that may have been a call. */
  public List<String> warnings() {
    return omissions.warnings();
  }

  private void deliver(Listener listener) throws IOException {
    List<RecordedCall> ready = calls.take();
    anyCall |= !ready.isEmpty();
    listener.accept(ready);
  }

  private boolean add(RawJson written) {
    if (records.startsArray()) {
      walk.end();
    }
    RawJson json = Otlp.plain(written);
    Node record = new Node(json, "", Scope.of(json));
    Optional<Shape> own =
        Shape.of(record)
            .filter(
                shape -> shape.form() == Shape.Form.TEXT && json.has("name") && !json.has("type"));
    if (own.isPresent()) {
      calls.addOwn(record.in(Scope.ofOwn(json)), own.get(), records.position());
      ownFormat = true;
    } else if (!walk.record(json, records.position())) {
      passOver(record);
      return false;
    }
    recognised = true;
    return true;
  }

  private void passOver(Node record) {
    Require.that(
        !record.has("name|function/name|toolSpec")
            || !record.has("inputSchema|input_schema|parameters|function/parameters|toolSpec"),
        "expected a call with \"arguments\"; give tool definitions with --tools");
    if (!record.has(FILLER)) {
      Require.that(!ownFormat, EXPECTED);
      omissions.unknownRecord(records.position());
    }
  }
}
