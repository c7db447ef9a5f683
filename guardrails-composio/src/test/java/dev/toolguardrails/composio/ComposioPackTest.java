package dev.toolguardrails.composio;

import static dev.toolguardrails.composio.Batches.call;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComposioPackTest {
  private static final ToolPack PACK = ToolPack.named("composio");
  private static final ToolSet LIVE_GMAIL =
      ToolSet.parse(
          """
          {"slug": "GMAIL_SEND_EMAIL", "input_parameters": {"type": "object", "properties": {
            "recipient_email": {"type": "string"}, "cc": {"type": "array"},
            "subject": {"type": "string"}, "body": {"type": "string"}}}}
          """);

  private final Guardrails guard = Guardrails.builder().pack(PACK).build();

  @ParameterizedTest
  @ValueSource(
      strings = {"GMAIL_SEND_EMAIL", "gmail_send_email", "mcp__composio__GMAIL_SEND_EMAIL"})
  void anEmailNeedsARecipientASubjectAndABody(String name) {
    assertThat(guard.check(call(name, "{'cc':['a@example.com'],'body':' '}")).missingFields())
        .containsExactly("subject", "body", "recipient_email or to");
  }

  @Test
  void toStaysAcceptedBesideTheLiveSchemaThoughATypoDoesNot() {
    Guardrails live = Guardrails.builder().pack(PACK).tools(LIVE_GMAIL).build();
    String email = "{'to':'a@example.com','subject':'Hi','body':'Hello'%s}";

    assertThat(live.check(call("GMAIL_SEND_EMAIL", email.formatted(""))).isAllowed()).isTrue();
    assertThat(live.check(call("GMAIL_SEND_EMAIL", email.formatted(",'ccc':[]"))).invalidFields())
        .containsExactly("ccc");
    assertThat(live.check(call("GMAIL_SEND_EMAIL", "{}")).missingFields()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          composio_search_web                     | query
          composio_search_news                    | query
          upload_to_composio                      | path, tool_slug, toolkit_slug
          composio_multi_execute_tool             | tools
          composio_search_tools                   | queries
          composio_get_tool_schemas               | tool_slugs
          composio_manage_connections             | toolkits
          composio_remote_workbench               | code_to_execute
          composio_remote_bash_tool               | command
          gmail_reply_to_thread                   | thread_id, recipient_email or cc or bcc
          googlesheets_spreadsheets_values_append | spreadsheetId, range, valueInputOption, values
          github_create_a_pull_request            | owner, repo, head, base, title or issue
          notion_create_comment                   | comment, parent_page_id or discussion_id
          """)
  void namesWhatAnEmptyCallLacks(String tool, String missing) {
    assertThat(guard.check(call(tool, "{}")).missingFields()).containsExactly(missing.split(", "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          COMPOSIO_MANAGE_CONNECTIONS  | {'toolkits':[{'name':'gmail','action':'add'}]}
          GMAIL_CREATE_EMAIL_DRAFT     | {'thread_id':'1','message_body':'Thanks'}
          GMAIL_REPLY_TO_THREAD        | {'thread_id':'1','cc':['a@example.com']}
          GITHUB_CREATE_A_PULL_REQUEST | {'owner':'o','repo':'r','head':'h','base':'b','issue':0}
          LINEAR_CREATE_LINEAR_ISSUE   | {'team_id':'t','title':'T','priority':0,'label_ids':null}
          SLACK_SEND_MESSAGE           | {'channel':'c','blocks':[{'type':'divider'}]}
          """)
  void allowsTheLessCommonFormsOfACall(String tool, String arguments) {
    assertThat(guard.check(call(tool, arguments)).systemMessage()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("toolsInUse")
  void aCopiedExampleIsBlockedButOneFilledInPassesWithFieldsOfItsOwn(String tool) {
    ObjectNode example = (ObjectNode) guard.check(call(tool, "{}")).example().orElseThrow();
    String filledIn =
        example.deepCopy().put("not_listed", 1).toString().replaceAll("<FILL IN[^>]*>", "text");

    assertThat(guard.check(ToolCall.of(tool, example)).outcome()).isEqualTo(Outcome.RETRY);
    assertThat(guard.check(ToolCall.of(tool, filledIn)).systemMessage()).isEmpty();
  }

  static Stream<String> toolsInUse() {
    Set<String> old = PACK.deprecations().stream().map(Deprecation::name).collect(toSet());
    return PACK.schemas().stream().map(ToolSchema::name).filter(name -> !old.contains(name));
  }

  @Test
  void everyOldSlugIsAnsweredWithItsReplacement() {
    assertThat(PACK.deprecations())
        .hasSize(12)
        .allSatisfy(
            old -> {
              Decision decision = guard.check(call(old.name().toLowerCase(Locale.ROOT), "{}"));
              assertThat(decision.outcome()).isEqualTo(Outcome.RETRY);
              assertThat(decision.suggestions()).containsExactly(old.replacement());
            });
  }
}
