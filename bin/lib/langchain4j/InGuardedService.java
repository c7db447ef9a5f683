package check;

import dev.langchain4j.agent.tool.Tool;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import java.math.BigDecimal;
import java.net.URI;
import java.util.List;

/** {@code GuardedAiServices} on any version: inside the tool loop, or else around the model. */
public final class InGuardedService {
  public interface Assistant {
    String chat(String message);
  }

  public record Employee(String name, Employee manager, BigDecimal salary) {}

  public static class Payroll {
    @Tool
    public String hire(Employee employee, URI profile) {
      MailTools.RAN.add(employee + " " + profile);
      return "Hired";
    }

    @Tool
    public String pay(BigDecimal amount) {
      MailTools.RAN.add(amount.toString());
      return "Paid";
    }
  }

  static void play() throws Exception {
    try (Stage stage = new Stage()) {
      Assistant assistant =
          GuardedAiServices.builder(Assistant.class, Guardrails.builder().repair().build())
              .systemMessageOnBlock()
              .chatModel(Clients.blocking(stage))
              .tools(new MailTools(), new Payroll())
              .build();

      stage.script(
          List.of("sned", "{}"),
          List.of("send", "{\"copies\":2}"),
          List.of("send", "{\"to\":\"team\",\"copies\":3000000000}"),
          List.of("send", "{'to':'team','copies':'2'}"));
      Stage.expect("the service answers", assistant.chat("Go"), "Done");
      Stage.expect("it runs only the repaired call", MailTools.RAN, List.of("team 2"));

      stage.script(
          List.of(
              "hire",
              "{\"employee\":{\"name\":\"a,]\",\"salary\":1234567890123456.78},\"profile\":\"urn:a\"}"));
      assistant.chat("Go");
      Stage.expect(
          "it knows the signatures",
          MailTools.RAN,
          List.of("Employee[name=a,], manager=null, salary=1234567890123456.78] urn:a"));

      // Early versions read such a parameter as a double; the call is then blocked.
      stage.script(List.of("pay", "{\"amount\":1234567890123456.78}"));
      assistant.chat("Go");
      Stage.expect(
          "no amount loses a digit",
          MailTools.RAN.stream().allMatch("1234567890123456.78"::equals),
          true);
    }
  }
}
