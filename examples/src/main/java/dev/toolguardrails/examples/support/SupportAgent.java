package dev.toolguardrails.examples.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.langchain4j.agent.tool.P;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.memory.chat.MessageWindowChatMemory;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import dev.toolguardrails.policy.Approver;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * A refund that waits for a person: the agent says so, a supervisor approves, the next message runs
 * it.
 */
public final class SupportAgent {

  interface Assistant {
    String chat(String message);
  }

  /** The shop's tools, which note what they did. */
  static final class Shop {
    final List<String> refunds = new ArrayList<>();

    @Tool(name = "look_up_order")
    String lookUp(@P(name = "order_id") String orderId) {
      return "Order " + orderId + " was paid: 740.";
    }

    @Tool(name = "refund")
    String refund(@P(name = "order_id") String orderId, @P(name = "amount") int amount) {
      refunds.add(orderId);
      return "Refunded " + amount + ".";
    }
  }

  private SupportAgent() {}

  /**
   * Runs the conversation with a scripted model. The one argument is the path of
   * support-agent.yaml.
   */
  public static void main(String[] args) throws IOException {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    run(Path.of(args.length == 0 ? "examples/config/support-agent.yaml" : args[0]), out::println);
  }

  static void run(Path config, Consumer<String> out) throws IOException {
    // In an application this is a table or a chat channel, and another process answers.
    List<PendingApproval> inbox = new CopyOnWriteArrayList<>();
    Shop shop = new Shop();
    try (Guardrails guard =
        GuardrailsConfig.read(config)
            .adjustPolicy(policy -> policy.approver(Approver.deferring(inbox::add)))
            .build()) {
      Assistant assistant =
          GuardedAiServices.builder(Assistant.class, guard)
              .chatModel(new ScriptedClerk())
              .chatMemory(MessageWindowChatMemory.withMaxMessages(20))
              .tools(shop)
              .build();

      say("Please refund order A-17.", assistant, out);
      out.accept("Refunds so far: " + shop.refunds);

      PendingApproval request = inbox.get(0);
      out.accept("Supervisor sees: " + request.reason() + " " + request.call().argumentsJson());
      guard.approve(request.id());

      say("It has been approved.", assistant, out);
      out.accept("Refunds so far: " + shop.refunds);
    }
  }

  private static void say(String message, Assistant assistant, Consumer<String> out) {
    out.accept("User: " + message);
    out.accept("Agent: " + assistant.chat(message));
  }
}
