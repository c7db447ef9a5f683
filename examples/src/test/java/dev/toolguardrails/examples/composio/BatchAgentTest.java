package dev.toolguardrails.examples.composio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchAgentTest {
  @Test
  void theBadBatchSendsNothingAndTheCorrectedOneSendsEachEmailOnce() {
    List<String> transcript = new ArrayList<>();

    List<String> sent = BatchAgent.run(transcript::add);

    assertThat(sent)
        .containsExactly(
            "sales@example.com: The release is out.", "support@example.com: The release is out.");
    assertThat(transcript).hasSize(5);
    assertThat(transcript.get(1))
        .contains(
            "Call 2 of 2",
            "Invalid GMAIL_SEND_EMAIL call. Missing required fields: body. Example: ",
            "None of the batch ran.");
  }
}
