package dev.toolguardrails.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.cli.json.JsonRecords;
import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.cli.recording.HookEvents;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Judges one call for a host that speaks Claude Code's PreToolUse protocol. */
@Command(
    name = "hook",
    description =
        "Judges the call on standard input, as a PreToolUse hook of Claude Code or the Claude Agent SDK.",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:The answer is on standard output; there is none for a valid call.",
      "2:The call could not be judged, so the host blocks it."
    })
final class HookCommand implements Callable<Integer> {
  static final String NAME = "hook";

  @Mixin private GuardOptions options = new GuardOptions();

  @Option(names = "--repair", description = GuardOptions.REPAIR)
  private boolean repair;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Block the call if there is no answer by then; 30 by default.")
  private int timeout = 30;

  private final Streams streams;

  HookCommand(Streams streams) {
    this.streams = streams;
  }

  /**
   * Reads an everyday hook command line without picocli, which takes longer to start than all the
   * rest. Empty for any other line, and for any mistake: picocli then reads it and explains.
   */
  static Optional<HookCommand> parse(Streams streams, String... args) {
    Deque<String> rest = new ArrayDeque<>(List.of(args));
    HookCommand hook = new HookCommand(streams);
    Set<String> seen = new HashSet<>();
    boolean understood = NAME.equals(rest.poll());
    while (understood && !rest.isEmpty()) {
      String option = rest.remove();
      understood = (seen.add(option) || option.equals("--pack")) && hook.take(option, rest);
    }
    return understood ? Optional.of(hook) : Optional.empty();
  }

  private boolean take(String option, Deque<String> rest) {
    if (option.equals("--repair")) {
      repair = true;
      return true;
    }
    String value = rest.poll();
    if (value == null || value.startsWith("-")) {
      return false;
    }
    switch (option) {
      case "--pack" -> options.packs.add(value);
      case "--tools" -> options.tools = Path.of(value);
      case "--config" -> options.config = Path.of(value);
      case "--timeout" -> {
        if (!value.matches("[1-9][0-9]{0,8}")) {
          return false;
        }
        timeout = Integer.parseInt(value);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /** A host that gives up on a hook runs the call, so the hook must give up first. */
  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    Require.atLeast(timeout, 1, "--timeout");
    FutureTask<Optional<ObjectNode>> judgement = new FutureTask<>(this::reply);
    Thread judge = new Thread(judgement, "guardrails-hook");
    judge.setDaemon(true);
    judge.start();
    try {
      judgement.get(timeout, TimeUnit.SECONDS).map(Json::write).ifPresent(streams::print);
      return ExitStatus.OK;
    } catch (TimeoutException e) {
      throw new IOException("no answer within " + Text.count(timeout, "second"), e);
    }
  }

  private Optional<ObjectNode> reply() throws IOException {
    ToolCall call = readCall();
    return HookReply.to(call, new HookJudge(options, repair, streams).judge(call));
  }

  private ToolCall readCall() throws IOException {
    try (JsonRecords input = JsonRecords.open("-", streams.in())) {
      if (!input.next()) {
        throw new IOException(input.name() + ": expected a PreToolUse event, but there is none");
      }
      ToolCall call = input.read(HookCommand::callIn);
      if (input.next()) {
        throw new IOException(input.position() + ": expected one event, but there are more");
      }
      return call;
    }
  }

  private static ToolCall callIn(RawJson event) {
    String name = requireNonNullElse(event.get("hook_event_name").text(), HookReply.EVENT);
    Require.that(
        name.equalsIgnoreCase(HookReply.EVENT),
        "this is a hook for PreToolUse, not for " + Text.name(name));
    return HookEvents.call(event);
  }
}
