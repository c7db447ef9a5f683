package dev.toolguardrails.cli.report;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.audit.GuardStats;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Progression;
import dev.toolguardrails.schema.JsonType;
import dev.toolguardrails.schema.ToolSchema;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;

/**
 * Two weeks of scripted calls through a real guard; no model is involved. Its log is the one in the
 * manual's picture.
 */
final class ScriptedTraffic {
  private static final int MINUTES = 14 * 24 * 60;
  private static final List<String> INVENTED =
      List.of("sendEmail", "sendEmail", "email_send", "search_web", "search_web", "read_ticket");

  /** An agent whose chance of a mistake moves evenly from the first value to the last. */
  private record Agent(String id, double first, double last) {}

  private static final List<Agent> AGENTS =
      List.of(
          new Agent("planner", 0.5, 0.02),
          new Agent("support", 0.3, 0.03),
          new Agent("researcher", 0.05, 0.05),
          new Agent("billing", 0.02, 0.22));

  private final Random random = new Random(7);
  private Instant now = Instant.parse("2026-03-02T00:00:00Z");
  private int runs;

  /** Writes the log to the file that the argument names. */
  public static void main(String[] arguments) {
    new ScriptedTraffic().play(Path.of(arguments[0]));
  }

  GuardStats play(Path log) {
    Instant start = now;
    try (Guardrails guard = guard(log)) {
      for (int minute = 0; minute < MINUTES; minute += 2) {
        now = start.plus(Duration.ofMinutes(minute));
        boolean daytime = minute % (24 * 60) >= 6 * 60 && minute % (24 * 60) < 18 * 60;
        if (daytime || random.nextInt(3) == 0) {
          Agent agent = AGENTS.get(random.nextInt(AGENTS.size()));
          run(guard, agent.id(), agent.first() + (agent.last() - agent.first()) * minute / MINUTES);
        }
      }
      return guard.stats();
    }
  }

  private Guardrails guard(Path log) {
    return Guardrails.builder()
        .schema(ToolSchema.named("send_email").required("to", "subject", "body").closed().build())
        .schema(
            ToolSchema.named("search_docs")
                .required("query")
                .type("query", JsonType.STRING)
                .build())
        .schema(
            ToolSchema.named("update_task")
                .required("work_notes")
                .minLength("work_notes", 10)
                .build())
        .schema(
            ToolSchema.named("create_invoice")
                .required("customer_id", "currency", "amount")
                .minimum("amount", 0)
                .build())
        .schema(ToolSchema.named("delete_account").build())
        .denyUnknownTools()
        .policy(Policy.builder().deny("delete_account").build())
        .enforcement(
            Enforcement.builder()
                .tool("update_task", Level.WARNING)
                .tool("search_docs", Level.SOFT)
                .progression(Progression.builder().build())
                .build())
        .clock(() -> now)
        .listener(AuditLog.builder(log).build())
        .build();
  }

  private void run(Guardrails guard, String agent, double mistakes) {
    String run = "run-" + runs++;
    int pick = random.nextInt(100);
    for (int attempt = 0; attempt < 2; attempt++) {
      boolean wrong = random.nextDouble() < (pick < 4 ? 0.65 : mistakes);
      ToolCall call = call(pick, wrong).toBuilder().agentId(agent).runId(run).build();
      if (guard.check(call).outcome() != Outcome.RETRY) {
        return;
      }
    }
  }

  private ToolCall call(int pick, boolean wrong) {
    if (pick < 4) {
      return call(
          "create_invoice",
          wrong,
          "{'customer_id':'c7','currency':'EUR','amount':5}",
          "{'customer_id':'c7','amount':5}",
          "{'customer':'c7','amount':-5}");
    }
    if (pick == 4) {
      return ToolCall.of("delete_account", "{}");
    }
    if (wrong && random.nextInt(12) == 0) {
      return ToolCall.of(INVENTED.get(random.nextInt(INVENTED.size())), "{}");
    }
    if (pick < 40) {
      return call(
          "send_email",
          wrong,
          "{'to':'a@example.com','subject':'Hi','body':'Hello'}",
          "{'to':'a@example.com'}",
          "{'recipient':'a@example.com','subject':'Hi','body':'Hello'}");
    }
    return pick < 75
        ? call(
            "search_docs", wrong, "{'query':'refunds'}", "{'q':'refunds'}", "{'query':['refunds']}")
        : call(
            "update_task",
            wrong,
            "{'work_notes':'Fixed the parser'}",
            "{}",
            "{'work_notes':'done'}");
  }

  private ToolCall call(String tool, boolean wrong, String right, String... mistakes) {
    return ToolCall.of(
        tool, (wrong ? mistakes[random.nextInt(mistakes.length)] : right).replace('\'', '"'));
  }
}
