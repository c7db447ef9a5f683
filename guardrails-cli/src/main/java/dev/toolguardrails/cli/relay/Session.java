package dev.toolguardrails.cli.relay;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.cli.json.RawJson;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Decides what becomes of each message. One that it has no business with comes back as the same
 * object. One thread brings the host's messages, and another the server's.
 */
final class Session {
  private final String runId = UUID.randomUUID().toString();
  private final RoundTrips roundTrips = new RoundTrips();
  private final Guardrails guard;
  private final ServerTools tools;
  private final Lister lister;

  /** What to do with the responses to the host's requests, by their ids. */
  private final Map<String, UnaryOperator<RawJson>> listings = new ConcurrentHashMap<>();

  private final Map<String, UnaryOperator<RawJson>> calls = new ConcurrentHashMap<>();

  Session(Guardrails guard, ServerTools tools, Lister lister) {
    this.guard = guard;
    this.tools = tools;
    this.lister = lister;
  }

  /**
   * What the server gets for a message of the host; empty if the relay has answered it.
   *
   * @throws IllegalArgumentException if a key that matters appears twice
   */
  Optional<RawJson> fromHost(RawJson message, Consumer<RawJson> answer)
      throws InterruptedException {
    switch (String.valueOf(message.get("method").text())) {
      case "tools/call" -> {
        return call(message, message.has("id") ? answer : unwanted -> {});
      }
      case "tools/list" -> {
        boolean first = message.at("params/cursor").isNull();
        listings.put(message.get("id").canonical(), response -> listed(response, first));
      }
      case "notifications/cancelled" -> calls.remove(message.at("params/requestId").canonical());
      default -> {}
    }
    return Optional.of(message);
  }

  /** What the host gets for a message of the server; empty if it was for the relay. */
  Optional<RawJson> fromServer(RawJson message) {
    if (message.has("method")) {
      if ("notifications/tools/list_changed".equals(message.get("method").text())) {
        tools.forget();
      }
      return Optional.of(message);
    }
    if (lister.take(message)) {
      return Optional.empty();
    }
    String id = message.get("id").canonical();
    UnaryOperator<RawJson> change =
        listings.containsKey(id) ? listings.remove(id) : calls.remove(id);
    return Optional.of(
        change != null && message.get("result").isObject() ? change.apply(message) : message);
  }

  private RawJson listed(RawJson response, boolean first) {
    RawJson result = response.get("result");
    ToolSet page = tools.learn(result, first);
    List<RawJson> all = result.get("tools").items();
    List<RawJson> shown =
        all.stream().filter(tool -> guard.permits(callOf(tool, page).build())).toList();
    return shown.size() == all.size()
        ? response
        : response.with("result", result.with("tools", RawJson.array(shown)));
  }

  private Optional<RawJson> call(RawJson request, Consumer<RawJson> answer)
      throws InterruptedException {
    RawJson params = request.get("params");
    Decision decision;
    try {
      Optional<Decision> earlier = roundTrips.resume(params);
      decision = earlier.isPresent() ? earlier.get() : check(request);
    } catch (Lister.NoListException e) {
      answer.accept(e.answer());
      return Optional.empty();
    }
    if (!decision.isAllowed()) {
      answer.accept(Messages.blocked(request, decision.systemMessage()));
      return Optional.empty();
    }
    calls.put(request.get("id").canonical(), response -> called(response, params, decision));
    return Optional.of(asDecided(request, decision.call()));
  }

  private Decision check(RawJson request) throws Lister.NoListException, InterruptedException {
    RawJson params = request.get("params");
    ToolSet offered = tools.known();
    // Not every server announces a new tool, so a name is unknown only if a fresh list lacks it.
    if (offered.get(String.valueOf(params.get("name").text())).isEmpty()) {
      offered = lister.list(request);
    }
    return guard.check(
        callOf(params, offered).id(request.get("id").text()).arguments(arguments(params)).build());
  }

  private RawJson called(RawJson response, RawJson params, Decision decision) {
    RawJson result = response.get("result");
    if ("input_required".equals(result.get("resultType").text())) {
      roundTrips.suspend(params, result, decision);
      return response;
    }
    return decision.warnings().isEmpty() || !result.get("content").isArray()
        ? response
        : Messages.withText(response, String.join("\n", decision.warnings()));
  }

  private ToolCall.Builder callOf(RawJson named, ToolSet offered) {
    return ToolCall.named(named.get("name").text())
        .runId(runId)
        .tools(offered)
        .rewritable(true)
        .dropsAbsentNulls(true);
  }

  private static RawJson asDecided(RawJson request, ToolCall decided) {
    RawJson params = request.get("params");
    boolean sameArguments = decided.argumentsJson().equals(arguments(params));
    if (sameArguments && decided.name().equals(params.get("name").text())) {
      return request;
    }
    RawJson arguments =
        RawJson.parse(decided.argumentsJson()).orElseGet(() -> RawJson.of(decided.argumentsJson()));
    return request.with(
        "params", params.with("name", RawJson.of(decided.name())).with("arguments", arguments));
  }

  private static String arguments(RawJson params) {
    return params.get("arguments").isNull() ? "{}" : params.get("arguments").json();
  }
}
