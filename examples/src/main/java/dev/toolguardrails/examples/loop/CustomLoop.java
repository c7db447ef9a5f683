package dev.toolguardrails.examples.loop;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/** The guard in an agent loop that needs only {@code guardrails-core}. */
public final class CustomLoop {
  private static final int MAX_ROUNDS = 20;

  /** Whatever calls your model. */
  @FunctionalInterface
  interface Model {
    /** Takes the answers to its last calls, in order, and proposes the next; none ends the run. */
    List<ToolCall> next(List<String> answers);
  }

  private CustomLoop() {}

  /** Returns whether the model finished, rather than being stopped. */
  static boolean run(Model model, PreToolUseHook guard, Function<ToolCall, String> tools) {
    String runId = UUID.randomUUID().toString();
    List<String> answers = List.of();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      List<ToolCall> calls = model.next(answers);
      if (calls.isEmpty()) {
        return true;
      }
      answers = new ArrayList<>();
      for (ToolCall call : calls) {
        // With these ids the guard can tell a model that loops from one bad batch. Since we run
        // decision.call(), the call is rewritable, which lets a model say that it means a blank.
        Decision decision =
            guard.check(call.toBuilder().runId(runId).roundId("" + round).rewritable(true).build());
        if (decision.outcome() == Outcome.STOP) {
          return false;
        }
        answers.add(
            decision.isAllowed()
                ? decision.withWarnings(tools.apply(decision.call()))
                : decision.systemMessage());
      }
    }
    return false;
  }

  static PreToolUseHook guard() {
    String sendEmail =
        """
        {"type": "object",
         "properties": {"to": {"type": "string"}, "subject": {"type": "string"}, "body": {"type": "string"}},
         "required": ["to", "subject", "body"]}""";
    return Guardrails.builder()
        .tools(ToolSet.of(ToolDefinition.of("send_email", sendEmail)))
        .deprecated("send_mail", "send_email")
        .build();
  }

  /** Runs the loop with a scripted model that gets the name wrong, then a field, then nothing. */
  public static void main(String[] args) {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    Iterator<ToolCall> script =
        List.of(
                ToolCall.of("send_mail", "{\"to\":\"team@example.com\"}"),
                ToolCall.of("send_email", "{\"to\":\"team@example.com\",\"subject\":\"Release\"}"),
                ToolCall.of(
                    "send_email",
                    "{\"to\":\"team@example.com\",\"subject\":\"Release\",\"body\":\"Friday.\"}"))
            .iterator();
    Model scripted =
        answers -> {
          answers.forEach(answer -> out.println("The scripted model is told:\n" + answer + "\n"));
          return script.hasNext() ? List.of(script.next()) : List.of();
        };
    run(scripted, guard(), call -> "Queued for " + call.arguments().path("to").asText());
  }
}
