package dev.toolguardrails;

import static dev.toolguardrails.Samples.BATCH;
import static dev.toolguardrails.Samples.batch;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.json;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.execute.Fixtures;
import dev.toolguardrails.execute.FunctionTools;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.execute.ToolSource;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Budget;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Plants a secret along every route through the core, and searches every sink for it. */
class SecretRoutesTest {
  private static final String SECRET = "CH9300762011623852957";
  private static final ToolDefinition PAY =
      tool(
          "pay",
          """
          {"type":"object","required":["cents"],"properties":{
            "cents":{"type":"integer"},"iban":{"type":"string"},"memo":{"type":"string"},
            "acct":{"type":"object","properties":{"no":{"type":"string"}}},
            "cards":{"type":"object","additionalProperties":{"type":"integer"}}}}""");

  private static final Map<String, String> PLANTINGS =
      Map.ofEntries(
          Map.entry("a sensitive field", "{'cents':1,'iban':'%s'}"),
          Map.entry("beside a fault", "{'cents':'1','iban':'%s'}"),
          Map.entry("of the wrong type", "{'cents':1,'iban':['%s']}"),
          Map.entry("misspelt", "{'cents':1,'ibna':'%s'}"),
          Map.entry("under an invented name", "{'cents':1,'account_number':'%s'}"),
          Map.entry("in another letter case", "{'cents':1,'IBAN':'%s'}"),
          Map.entry("at a path", "{'cents':1,'acct':{'no':'%s'}}"),
          Map.entry("in an object sent as text", "{'cents':1,'acct':'{\\'no\\':\\'%s\\'}'}"),
          Map.entry("as a key", "{'cents':1,'cards':{'%s':7}}"),
          Map.entry("as the key of a wrong value", "{'cents':1,'cards':{'%s':'7'}}"),
          Map.entry("in cut-off text", "{'cents':1,'iban':'%s"));

  private static final Map<String, Consumer<Guardrails.Builder>> SETTINGS =
      Map.of(
          "strict", guard -> {},
          "repair", Guardrails.Builder::repair,
          "warning", guard -> guard.enforcement(Enforcement.of(Level.WARNING)),
          "soft", guard -> guard.enforcement(Enforcement.of(Level.SOFT)),
          "disabled", guard -> guard.enforcement(Enforcement.of(Level.DISABLED)),
          "denied", guard -> guard.adjustPolicy(policy -> policy.deny("pay")),
          "batch denied", guard -> guard.adjustPolicy(policy -> policy.deny("batch")),
          "denied by a rule",
              guard ->
                  guard.repair().adjustPolicy(policy -> policy.rule(Rule.on("pay").deny("No."))),
          "pending", guard -> guard.repair().adjustPolicy(policy -> policy.requireApproval("pay")),
          "over budget",
              guard ->
                  guard
                      .enforcement(Enforcement.of(Level.SOFT))
                      .adjustPolicy(policy -> policy.budget(Budget.callsPerRun(0))));

  @TempDir private Path folder;

  static Stream<Arguments> routes() {
    return new TreeSet<>(SETTINGS.keySet())
        .stream()
            .flatMap(
                setting -> Stream.of(Arguments.of(setting, false), Arguments.of(setting, true)));
  }

  @ParameterizedTest(name = "{0}, in a batch: {1}")
  @MethodSource("routes")
  void noSinkHoldsTheSecret(String setting, boolean batched) throws IOException {
    for (Map.Entry<String, String> planting : PLANTINGS.entrySet()) {
      String arguments = planting.getValue().formatted(SECRET);
      ToolCall call = batched ? batch("pay", arguments) : call("pay", arguments);

      Map<String, String> sinks = send(call.toBuilder().runId("r").build(), SETTINGS.get(setting));

      assertThat(sinks.get("audit log"))
          .contains("\"arguments" + (planting.getKey().contains("cut-off") ? "Hash" : "") + "\"");
      // Only the model reads a message. It may be told which of its own keys and unmarked fields is
      // wrong.
      sinks
          .keySet()
          .removeIf(sink -> sink.equals("message") && planting.getKey().contains("invented"));
      sinks.forEach(
          (sink, text) ->
              assertThat(text).as("%s, in the %s", planting.getKey(), sink).doesNotContain(SECRET));
    }
  }

  @Test
  void aCallHasOneHashInAllItsEventsAndOtherValuesStay() throws IOException {
    try (Sinks sinks = new Sinks()) {
      executor(guard().listener(sinks).build(), folder)
          .execute(batch("pay", "{'cents':1,'iban':'" + SECRET + "','memo':'rent'}"));

      assertThat(sinks.events)
          .hasSize(3)
          .extracting(AuditEvent::argumentsHash)
          .containsOnly(sinks.events.get(0).argumentsHash());
      assertThat(sinks.events.get(1).arguments())
          .contains(
              json(
                  "{'calls':[{'tool':'pay','input':{'cents':1,'iban':'[redacted]','memo':'rent'}}]}"));
    }
  }

  private Map<String, String> send(ToolCall call, Consumer<Guardrails.Builder> setting)
      throws IOException {
    Path own = Files.createTempDirectory(folder, "route");
    Path log = own.resolve("audit.jsonl");
    Map<String, String> found = new HashMap<>();
    RecordingStore store = new RecordingStore();
    Guardrails.Builder builder =
        guard().stateStore(store).listener(AuditLog.builder(log).includeValues().build());
    setting.accept(builder);
    try (Sinks sinks = new Sinks();
        Guardrails guard = builder.build()) {
      ToolResult result = executor(guard, own.resolve("fixtures")).execute(call);
      Decision decision = result.decision();
      decision.pendingApprovals().forEach(pending -> guard.approve(pending.id()));
      found.put("message", decision.systemMessage() + decision.warnings());
      found.put("trusted message", decision.trustedMessage());
      found.put("log", sinks.logLines().toString());
    }
    found.put("audit log", Files.readString(log));
    found.put("state store", store.written.toString());
    try (Stream<Path> files = Files.list(own.resolve("fixtures"))) {
      for (Path file : files.toList()) {
        found.put("fixture " + file.getFileName(), Files.readString(file));
      }
    }
    return found;
  }

  private static Guardrails.Builder guard() {
    return Guardrails.builder()
        .schema(BATCH)
        .contract(
            ToolContract.named("*").idempotency(ToolContract.Idempotency.AT_MOST_ONCE).build())
        .contract(ToolContract.named("pay").sensitive("iban", "acct.no", "cards").build());
  }

  /** Both tools answer with all that they were sent. */
  private static GuardedExecutor executor(Guardrails guard, Path fixtures) throws IOException {
    FunctionTools.Handler echo = run -> "Done: " + run.call().argumentsJson();
    ToolSource tools =
        FunctionTools.builder()
            .add(PAY, echo)
            .add(ToolDefinition.named("batch").build(), echo)
            .build();
    return GuardedExecutor.builder(guard).source(Fixtures.record(tools, fixtures)).build();
  }
}
