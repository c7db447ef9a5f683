package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.data.message.SystemMessage;
import dev.langchain4j.service.AiServices;
import dev.langchain4j.service.TokenStream;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import jakarta.validation.Validation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A service on any version; {@code -Dlangchain4j.runtime=1.19.0} makes it guard its model. */
class FallbackTest {
  private static final boolean FALLS_BACK =
      System.getProperty("langchain4j.runtime", "").matches("1\\.1\\d\\..*");

  interface Clerk {
    String chat(String message);

    TokenStream stream(String message);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void keepsItsSettingsChecksOnceAndLogsWhatIsLost(boolean streams) {
    RecordingHook guard = new RecordingHook(Guardrails.builder().build());
    SampleTools tools = new SampleTools();
    ScriptedModel model =
        new ScriptedModel()
            .calls("card", "{\"v\":\"4111111111111112\"}")
            .calls("amount", "{\"v\":10.50}");
    AiServices<Clerk> builder =
        GuardedAiServices.builder(Clerk.class, guard)
            .callContext((invocation, call) -> call.agentId("clerk"))
            .validator(Validation.buildDefaultValidatorFactory().getValidator())
            .systemMessageOnBlock()
            .chatModel(GuardedChatModel.of(model, guard))
            .streamingChatModel(model.streaming())
            .tools(tools);
    List<Clerk> built = new ArrayList<>();

    List<String> logged = Logs.during(() -> built.add(builder.build()));
    String answer =
        streams
            ? Mode.collect(built.get(0).stream("Go").onPartialResponse(text -> {})).join()
            : built.get(0).chat("Go");

    assertThat(answer).isEqualTo("Done");
    assertThat(tools.ran).containsExactly("10.50");
    assertThat(guard.outcomes()).containsExactly(Outcome.RETRY, Outcome.ALLOW);
    assertThat(guard.calls()).allSatisfy(call -> assertThat(call.agentId()).contains("clerk"));
    assertThat(model.requests.get(1).messages()).last().isInstanceOf(SystemMessage.class);
    assertThat(logged)
        .hasSize(FALLS_BACK ? 1 : 0)
        .allSatisfy(
            line ->
                assertThat(line)
                    .contains("so the model is guarded instead")
                    .endsWith(
                        "callContext gets an invocation with no id, memory id or parameters."));
  }
}
