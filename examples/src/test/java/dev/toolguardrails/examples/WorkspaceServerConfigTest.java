package dev.toolguardrails.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkspaceServerConfigTest {
  private static final String[] BOTH_SCOPES = {"editor", "planner"};

  private final Guardrails guard;

  WorkspaceServerConfigTest() throws IOException {
    guard = GuardrailsConfig.read(Path.of("config/workspace-server.yaml")).build();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          begin_session | {'workspace_root':'/srv/work'} | {}
          read_file | {'path':'a.txt'} | {}
          read_prompt | {'name':'review'} | {}
          read_audit_log | {} | {}
          list_plans | {} | {'path':'plans'}
          replay_execution | {'plan_hash':HASH} | {'phase_id':'p','tool':'t','seq_start':0,'seq_end':9}
          verify_workspace_integrity | {} | {}
          generate_attestation_bundle | {} | {'workspace_root_label':'w','plan_hash_filter':'ab','time_window':{'from':1}}
          verify_attestation_bundle | {'bundle':{'a':1}} | {}
          export_attestation_bundle | {'bundle':{}} | {'format':'markdown'}
          write_file | {'path':'a','plan':HASH} | {'content':'','patch':'p','previousHash':HASH,'role':'BOUNDARY','intent':'i'}
          bootstrap_create_foundation_plan | {'description':'d','phases':[]} | {'workspace_label':'w'}
          lint_plan | {'hash':HASH} | {}
          """)
  void eachToolTakesItsOwnFieldsAndNoOthersAndNoNull(
      String tool, String required, String optional) {
    ObjectNode least = json(required);
    ObjectNode most = least.deepCopy().setAll(json(optional));

    assertThat(outcome(tool, least, BOTH_SCOPES)).isEqualTo(Outcome.ALLOW);
    assertThat(outcome(tool, most, BOTH_SCOPES)).isEqualTo(Outcome.ALLOW);
    List<ObjectNode> wrong = new ArrayList<>(List.of(least.deepCopy().put("extra", 1)));
    least.fieldNames().forEachRemaining(field -> wrong.add(least.deepCopy().without(field)));
    most.fieldNames().forEachRemaining(field -> wrong.add(most.deepCopy().putNull(field)));
    assertThat(wrong)
        .allSatisfy(each -> assertThat(outcome(tool, each, BOTH_SCOPES)).isEqualTo(Outcome.RETRY));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          begin_session             | {'workspace_root':'work'}
          replay_execution          | {'plan_hash':'abc'}
          export_attestation_bundle | {'bundle':{},'format':'pdf'}
          verify_attestation_bundle | {'bundle':'{}'}
          write_file                | {'path':'a','plan':HASH,'role':'OWNER'}
          write_file                | {'path':'a','plan':HASH,'previousHash':'abc'}
          lint_plan                 | {'path':'a','content':'b'}
          delete_workspace          | {}
          """)
  void blocksWrongValuesAndUnknownTools(String tool, String arguments) {
    assertThat(outcome(tool, json(arguments), BOTH_SCOPES)).isEqualTo(Outcome.RETRY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          write_file                       | {'path':'a','plan':HASH}        | editor  | planner
          bootstrap_create_foundation_plan | {'description':'d','phases':[]} | planner | editor
          lint_plan                        | {'path':'a'}                    | planner | editor
          """)
  void aToolNeedsItsOwnScope(String tool, String arguments, String scope, String other) {
    assertThat(outcome(tool, json(arguments), scope)).isEqualTo(Outcome.ALLOW);
    assertThat(outcome(tool, json(arguments), other)).isEqualTo(Outcome.DENY);
  }

  @Test
  void readingNeedsNoScope() {
    assertThat(outcome("read_audit_log", json("{}"))).isEqualTo(Outcome.ALLOW);
  }

  private Outcome outcome(String tool, JsonNode arguments, String... scopes) {
    return guard
        .check(ToolCall.named(tool).arguments(arguments).scopes(List.of(scopes)).build())
        .outcome();
  }

  private static ObjectNode json(String text) {
    String json = text.replace("HASH", "'" + "0f".repeat(32) + "'").replace('\'', '"');
    return ToolCall.of("any", json).arguments();
  }
}
