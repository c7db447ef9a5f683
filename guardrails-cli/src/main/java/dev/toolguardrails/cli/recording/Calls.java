package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes calls of what the walk finds, and keeps each once until it is taken. */
final class Calls {
  private final List<RecordedCall> ready = new ArrayList<>();
  private final Repeats repeats = new Repeats();
  private final Traces traces = new Traces();
  private final CarriedTools tools;
  private final Conversation conversation;
  private final Omissions omissions;

  Calls(CarriedTools tools, Conversation conversation, Omissions omissions) {
    this.tools = tools;
    this.conversation = conversation;
    this.omissions = omissions;
  }

  /** A record in our own format is a call of its own, whatever came before. */
  void addOwn(Node node, Shape shape, String position) {
    ToolCall.Builder call = node.scope().labels().toBuilder().name(node.at(shape.name()).text());
    ready.add(
        record(
            call.arguments(shape.argumentsOf(node)), node.at(shape.id()), node.scope(), position));
  }

  void add(Node node, Shape shape, String position) {
    Require.that(node.has(shape.name()), "the call has no \"name\"");
    String name = String.valueOf(node.at(shape.name()).text());
    // OpenTelemetry names a span after its operation and its tool.
    name = shape.form().isSpan() ? name.replaceFirst("^execute_tool ", "") : name;
    String arguments = shape.argumentsOf(node);
    Scope scope = node.scope();
    // Calls side by side in a flat list of items are one turn too.
    boolean inTurn = scope.inMessage() || node.type().endsWith("_call");
    ToolCall.Builder call =
        shape.form() == Shape.Form.HOOK
            ? HookEvents.call(node.json()).toBuilder()
            : start(name, arguments, scope, inTurn);
    RecordedCall recorded = record(call, node.at(shape.id()), scope, position);
    switch (shape.form()) {
      case REQUEST -> ready.add(recorded);
      case SPAN, PYTHON_SPAN -> {
        tools.learnFromSpan(name, node);
        traces.add(sighting(recorded, scope), kindOfRun(arguments));
      }
      case FREE_TEXT -> {
        tools.learnCustom(name);
        propose(recorded, scope);
      }
      default -> propose(recorded, scope);
    }
  }

  void add(Chunks.Call streamed) {
    ToolCall.Builder call = start(streamed.name, streamed.arguments(), streamed.scope, true);
    propose(record(call, streamed.id, streamed.scope, streamed.position), streamed.scope);
  }

  /** The recording has ended, so the calls in its traces are ready. */
  void finish() {
    ready.addAll(traces.calls(run -> omissions.noArguments(run.recorded().position())));
  }

  List<RecordedCall> take() {
    List<RecordedCall> taken = List.copyOf(ready);
    ready.clear();
    return taken;
  }

  private void propose(RecordedCall recorded, Scope scope) {
    Sighting sighting = sighting(recorded, scope);
    if (scope.inTrace()) {
      traces.add(sighting, Traces.Kind.PROPOSED);
      return;
    }
    Optional<String> earlierRun = repeats.earlier(sighting);
    if (earlierRun.isEmpty()) {
      ready.add(recorded);
    } else if (!earlierRun.get().isEmpty()) {
      conversation.continues(earlierRun.get());
    }
  }

  private ToolCall.Builder start(
      String name, @Nullable String arguments, Scope scope, boolean inTurn) {
    ToolCall labels = scope.labels();
    ToolCall.Builder call = labels.toBuilder().name(name).arguments(arguments);
    if (labels.runId().isEmpty() && labels.agentId().isEmpty()) {
      call.runId(scope.session() != null || scope.inTrace() ? scope.session() : conversation.run());
    }
    return labels.roundId().isEmpty() && inTurn ? call.roundId(conversation.round()) : call;
  }

  private RecordedCall record(ToolCall.Builder call, RawJson id, Scope scope, String position) {
    tools.offered(scope).ifPresent(call::tools);
    return new RecordedCall(
        position,
        Json.parse(id.json()),
        call.id(id.decoded().isArray() ? id.decoded().canonical() : id.text()).build(),
        scope.callTime());
  }

  private Sighting sighting(RecordedCall recorded, Scope scope) {
    ToolCall call = recorded.call();
    String content = Sighting.content(call.name(), call.argumentsJson());
    String session = scope.labels().runId().orElse(scope.session());
    return new Sighting(
        recorded,
        content,
        session,
        Times.read(scope.time()),
        scope.inHistory(),
        conversation.modelCalls(content));
  }

  private static Traces.Kind kindOfRun(@Nullable String arguments) {
    if (arguments == null) {
      return Traces.Kind.RAN_UNSEEN;
    }
    RawJson value = RawJson.parse(arguments).orElse(RawJson.ABSENT);
    boolean wrapsText = value.json().matches("(?s)\\{\\s*\"input\".*");
    return value.isObject() && !wrapsText ? Traces.Kind.RAN : Traces.Kind.RAN_WITH_TEXT;
  }
}
