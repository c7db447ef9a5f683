package dev.toolguardrails.composio;

import static dev.toolguardrails.composio.Batches.call;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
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
          composio_execute_tool                   | tool_slug
          googlesuper_send_email                  | subject, body, recipient_email or to
          notion_create_notion_page               | title, parent_id or parent_page_id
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
          SLACK_SEND_MESSAGE           | {'channel_id':'c','text':'Hi'}
          SLACK_FIND_USERS             | {'query':'Ann'}
          LINEAR_CREATE_LINEAR_COMMENT | {'issueId':'1','body':'Done'}
          NOTION_CREATE_NOTION_PAGE    | {'parent_page_id':'1','title':'Plan'}
          NOTION_INSERT_ROW_DATABASE   | {'database_id':'1','properties':'[]','child_blocks':'[]'}
          NOTION_ADD_MULTIPLE_PAGE_CONTENT      | {'parent_block_id':'1','blocks':[{'content':'Hi'}]}
          GOOGLEDRIVE_CREATE_FILE_FROM_TEXT     | {'title':'a.txt','content':'Hi'}
          GOOGLESUPER_CREATE_FILE_FROM_TEXT     | {'name':'a.txt','body':'Hi','folder_id':'1'}
          GITHUB_CREATE_OR_UPDATE_FILE_CONTENTS | {'owner':'o','repo':'r','path':'.keep','message':'Add','content':''}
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
        .hasSize(78)
        .allSatisfy(
            old -> {
              Decision decision = guard.check(call(old.name().toLowerCase(Locale.ROOT), "{}"));
              assertThat(decision.outcome()).isEqualTo(Outcome.RETRY);
              assertThat(decision.suggestions()).containsExactly(old.replacement());
            });
  }

  @Test
  void anOldTwinLeadsToATwinWithItsFieldsRenamed() {
    Decision decision = guard.check(call("GOOGLESUPER_LIST_MESSAGES", "{'q':'from:ann'}"));

    assertThat(decision.suggestions()).containsExactly("GOOGLESUPER_FETCH_EMAILS");
    assertThat(decision.correction().orElseThrow().argumentsJson())
        .isEqualTo("{\"query\":\"from:ann\"}");
  }

  @Test
  void anAliasThatOnlyALoadedDefinitionStatesIsCheckedAsItsField() {
    ToolSet labels =
        ToolSet.parse(
            """
            {"slug": "GMAIL_CREATE_LABEL", "input_parameters": {"required": ["label_name"],
              "properties": {"label_name": {"type": "string",
                "description": "What to call it. Also accepts 'name' as an alias."}}}}
            """);
    Guardrails live = Guardrails.builder().pack(PACK).catalog(labels).build();

    assertThat(live.check(Batches.of("GMAIL_CREATE_LABEL", "{'name':'Tea'}")).systemMessage())
        .isEmpty();
    assertThat(live.check(Batches.of("GMAIL_CREATE_LABEL", "{'name':7}")).violations())
        .extracting(Violation::path)
        .containsExactly("/tools/0/arguments/name");
  }
}
