package dev.toolguardrails.examples.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SupportAgentTest {
  @Test
  void theRefundRunsOnTheMessageAfterItsApproval() throws IOException {
    List<String> lines = new ArrayList<>();

    SupportAgent.run(Path.of("config/support-agent.yaml"), lines::add);

    assertThat(lines)
        .containsExactly(
            "User: Please refund order A-17.",
            "Agent: The refund is waiting for a supervisor's approval.",
            "Refunds so far: []",
            "Supervisor sees: A refund above 500 needs approval. {\"order_id\":\"A-17\",\"amount\":740}",
            "User: It has been approved.",
            "Agent: Refunded 740.",
            "Refunds so far: [A-17]");
  }
}
