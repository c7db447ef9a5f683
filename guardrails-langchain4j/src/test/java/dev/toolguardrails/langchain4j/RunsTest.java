package dev.toolguardrails.langchain4j;

import static dev.toolguardrails.langchain4j.ScriptedModel.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.UserMessage;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class RunsTest {
  /** Runs are remembered for the whole process, so each test has calls of its own. */
  private final String arguments = UUID.randomUUID().toString();

  private final UserMessage question = UserMessage.from("Go");

  @Test
  void conversationsThatAreAlikeKeepTheirOwnRuns() {
    AiMessage first = passed("a", question);
    AiMessage second = passed("b", question);

    assertThat(Runs.of(List.of(question, first))).isEqualTo("a");
    assertThat(Runs.of(List.of(question, second))).isEqualTo("b");
  }

  @Test
  void copiesAreToldApartByTheUsersMessage() {
    passed("a", question);
    passed("b", UserMessage.from("Stop"));

    assertThat(Runs.of(List.of(question, turn()))).isEqualTo("a");
    assertThat(Runs.of(List.of(question, turn()))).as("sent again").isEqualTo("a");
    assertThat(Runs.of(List.of(UserMessage.from("Other"), turn()))).isNotIn("a", "b");
  }

  @Test
  void copiesThatAreAlikeTakeOneRunEach() {
    passed("a", question);
    passed("b", question);

    assertThat(List.of(Runs.of(List.of(question, turn())), Runs.of(List.of(question, turn()))))
        .containsExactlyInAnyOrder("a", "b");
  }

  @Test
  void aRunOutlastsItsQuestionInAWindow() {
    passed("a", question);

    assertThat(Runs.of(List.of(turn()))).isEqualTo("a");
  }

  @Test
  void theUsersNextMessageStartsARun() {
    assertThat(Runs.of(List.of(question, passed("a", question), question))).isNotEqualTo("a");
  }

  private AiMessage passed(String run, UserMessage asked) {
    AiMessage turn = turn();
    Runs.continues(run, List.of(asked), turn);
    return turn;
  }

  private AiMessage turn() {
    return AiMessage.from(request(null, "order", arguments));
  }
}
