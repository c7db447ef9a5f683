package dev.toolguardrails.cli.relay;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.hook.PendingApproval;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.schema.ToolSet;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The test plays both the host and the server, line by line. */
@Timeout(120)
class RelayTest {
  private static final String BOOK =
      "{'name':'book','inputSchema':{'type':'object','properties':{'room':{'type':'string'},'seats':{'type':'integer'}},'required':['room']},'annotations':{'title':'Book'},'x':1.50}";
  private static final String WIPE = "{'name':'wipe','inputSchema':{'type':'object'}}";
  private static final String GOOD = "{'room':'Elm'}";

  private Wire wire;

  @AfterEach
  void theServerGotNothingElse() throws Exception {
    assertThat(wire.close()).isEmpty();
  }

  @Test
  void everythingElsePassesAsTheSameText() throws Exception {
    start("");
    for (String line :
        new String[] {
          "{ 'id':1.0, 'method':'initialize', 'params':{'capabilities':{'é':'\\u00e9'},'_meta':{}}, 'x':1 }\r",
          "{'id':'1','method':'server/discover'}",
          "{'id':12345678901234567890,'method':'tasks/get'}",
          "{'method':'notifications/progress','params':{'progress':1e2}}",
          "{'id':1,'result':{'roots':[]}}",
          "[{'id':2,'method':'ping'},{'id':3,'method':'unknown/method'}]",
          "{'method':'large','params':'" + "x".repeat(3_000_000) + "'}"
        }) {
      wire.host.sends(line);
      wire.server.gets(line);
      wire.server.sends(line);
      wire.host.gets(line);
    }
    wire.server.sends("Listening on stdio");
    wire.host.gets("Listening on stdio");
  }

  @Test
  void aGoodCallAndItsResultPassUntouched() throws Exception {
    listed("");
    String call =
        "{'id':2, 'method':'tools/call','params':{'name':'book','arguments':{ 'room':'\\u0045lm' },'_meta':{'progressToken':1},'task':{}}}";
    String result =
        "{'id':2, 'result':{'content':[{'type':'audio','data':'AA=='}],'structuredContent':1.10}}";

    wire.host.sends(call);
    wire.server.gets(call);
    wire.server.sends(result);
    wire.host.gets(result);
  }

  @Test
  void answersABadCallWithTheGuardsMessage() throws Exception {
    listed("");
    String message =
        Guardrails.builder()
            .tools(ToolSet.parse(BOOK.replace('\'', '"')))
            .build()
            .check(ToolCall.named("book").rewritable(true).build())
            .systemMessage();

    wire.host.sends(call("'2'", "book", "{}"));

    assertThat(Json.write(wire.host.next()))
        .isEqualTo(
            "{\"jsonrpc\":\"2.0\",\"id\":\"2\",\"result\":{\"content\":[{\"type\":\"text\",\"text\":%s}],\"isError\":true}}",
            Json.write(message));
  }

  @Test
  void aBlockedTaskIsAnErrorAndABlockedNotificationIsDropped() throws Exception {
    listed("");

    wire.host.sends("{'method':'tools/call','params':{'name':'book'}}");
    wire.host.sends("{'id':2,'method':'tools/call','params':{'name':'book','task':{}}}");

    JsonNode error = wire.host.next().get("error");
    assertThat(error.get("code").asInt()).isEqualTo(-32602);
    assertThat(error.get("message").asText()).contains("Missing required fields: room");
  }

  @Test
  void asksForEveryPageItselfInTheCallsProtocolVersion() throws Exception {
    start("");
    wire.host.sends(
        "{'id':1,'method':'tools/call','params':{'name':'book','_meta':{'progressToken':7,'io.modelcontextprotocol/protocolVersion':'2026-07-28'}}}");

    assertThat(Json.write(serve(WIPE, ",'nextCursor':''").get("params")))
        .isEqualTo("{\"_meta\":{\"io.modelcontextprotocol/protocolVersion\":\"2026-07-28\"}}");
    assertThat(serve(BOOK, "").at("/params/cursor").textValue()).isEmpty();

    JsonNode answer = wire.host.next();
    assertThat(text(answer)).contains("Missing required fields: room");
    assertThat(answer.at("/result/resultType").asText()).isEqualTo("complete");
  }

  @Test
  void whileItAsksResponsesPassAndRequestsKeepTheirOrder() throws Exception {
    start("");
    String cancel = "{'method':'notifications/cancelled','params':{'requestId':1}}";
    wire.host.sends(call("1", "book", GOOD));
    JsonNode list = wire.server.next();

    wire.host.sends(cancel);
    wire.host.sends("{'id':9,'result':{'roots':[]}}");
    wire.server.gets("{'id':9,'result':{'roots':[]}}");
    wire.server.sends("{'id':" + list.get("id") + ",'result':{'tools':[" + BOOK + "]}}");

    wire.server.gets(call("1", "book", GOOD));
    wire.server.gets(cancel);
  }

  @Test
  void learnsAgainWhenTheListChanges() throws Exception {
    listed("");
    wire.server.sends("{'method':'notifications/tools/list_changed'}");
    wire.host.gets("{'method':'notifications/tools/list_changed'}");

    wire.host.sends(call("2", "book", GOOD));
    serve(BOOK.replace("['room']", "['seats']"), "");

    assertThat(text(wire.host.next())).contains("Missing required fields: seats");
  }

  @Test
  void aNameIsUnknownOnlyIfAFreshListLacksIt() throws Exception {
    listed("");

    wire.host.sends(call("2", "added", "{}"));
    serve("{'name':'added'}", "");
    wire.server.gets(call("2", "added", "{}"));

    wire.host.sends(call("3", "invented", "{}"));
    serve(BOOK, "");
    assertThat(text(wire.host.next())).startsWith("⚠️").contains("invented");
  }

  @Test
  void aCallThatCannotBeCheckedDoesNotRun() throws Exception {
    start("");
    wire.host.sends(call("1", "book", GOOD));

    wire.server.sends(
        "{'id':"
            + wire.server.next().get("id")
            + ",'error':{'code':-32022,'data':[1],'message':'Too new'}}");

    wire.host.gets(
        "{'jsonrpc':'2.0','id':1,'error':{'code':-32022,'data':[1],'message':'The call did not run, since the server did not list its tools: Too new'}}");
  }

  @Test
  void givesUpOnASilentServerAndKeepsItsLateAnswer() throws Exception {
    wire = new Wire(Guardrails.builder().build(), Duration.ofSeconds(1));
    wire.host.sends(call("1", "book", GOOD));

    assertThat(wire.host.next().at("/error/message").asText())
        .endsWith("no answer within 1 second");
    serve(BOOK, "");
    wire.server.sends("{'method':'later'}");
    wire.host.gets("{'method':'later'}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"deny: [wipe]", "deny: [mcp__rooms__wipe]", "allow: [book]"})
  void hidesAndBlocksWhatThePolicyDenies(String rule) throws Exception {
    start("policy: {" + rule + "}");
    wire.host.sends("{'id':1,'method':'tools/list','params':{'cursor':'a'}}");
    wire.server.next();

    // The server's own request has the same id, and is no answer.
    wire.server.sends("{'id':1,'method':'roots/list'}");
    wire.server.sends(
        "{'id':1,'result':{'tools':[" + WIPE + "," + BOOK + "],'nextCursor':'b','ttlMs':0}}");
    wire.host.gets("{'id':1,'method':'roots/list'}");
    wire.host.gets("{'id':1,'result':{'tools':[" + BOOK + "],'nextCursor':'b','ttlMs':0}}");

    wire.host.sends(call("2", "wipe", "{}"));
    assertThat(text(wire.host.next())).contains("You may not use this tool.");
  }

  @Test
  void theServerGetsTheRepairedCall() throws Exception {
    listed("options: {repair: true}");

    wire.host.sends(call("2", "book", "'{\\n\\'room\\':\\'Elm\\',\\'seats\\':\\'8\\'}'"));
    wire.server.gets(call("2", "book", "{'room':'Elm','seats':8}"));

    wire.host.sends(call("3", "BOOK", GOOD));
    serve(BOOK, "");
    wire.server.gets(call("3", "book", GOOD));
  }

  @Test
  void theServerGetsNeitherTheMarkerNorAnAbsentNull() throws Exception {
    listed("");

    wire.host.sends(call("2", "book", "{'room':'<BLANK>','seats':null}"));

    wire.server.gets(call("2", "book", "{'room':''}"));
  }

  @Test
  void theSessionIsOneRunForRulesOfOrder() throws Exception {
    listed("policy: {rules: [{tools: wipe, after: {tool: book}}]}");

    wire.host.sends(call("2", "wipe", "{}"));
    assertThat(text(wire.host.next())).contains("book");
    for (String call : List.of(call("3", "book", GOOD), call("4", "wipe", "{}"))) {
      wire.host.sends(call);
      wire.server.gets(call);
    }
  }

  @Test
  void aCallThatNeedsApprovalRunsOnceItIsGiven() throws Exception {
    List<PendingApproval> inbox = new CopyOnWriteArrayList<>();
    Guardrails guard =
        Guardrails.builder()
            .adjustPolicy(
                policy -> policy.requireApproval("book").approver(Approver.deferring(inbox::add)))
            .build();
    wire = new Wire(guard, Duration.ofMinutes(5));
    wire.host.sends(call("1", "book", GOOD));
    serve(BOOK, "");
    assertThat(text(wire.host.next())).contains("approv").doesNotContain(inbox.get(0).id());

    guard.approve(inbox.get(0).id());

    wire.host.sends(call("2", "book", GOOD));
    wire.server.gets(call("2", "book", GOOD));
  }

  @Test
  void aSecretIsNotRepeatedToTheModel() throws Exception {
    listed("tools: {book: {fields: {room: {sensitive: true}}}}");

    wire.host.sends(call("2", "book", "{'room':'hunter2','seats':'many'}"));

    assertThat(text(wire.host.next())).contains("seats").doesNotContain("hunter2");
  }

  @Test
  void aWarningFollowsTheToolsOwnContent() throws Exception {
    listed("enforcement: {level: warning}");
    wire.host.sends(call("2", "book", "{}"));
    wire.server.gets(call("2", "book", "{}"));

    wire.server.sends("{'id':2,'result':{'content':[{'type':'text','text':'Done'}]}}");

    JsonNode result = wire.host.next();
    assertThat(text(result)).isEqualTo("Done");
    assertThat(result.at("/result/content/1/text").asText())
        .contains("Missing required fields: room");
  }

  @Test
  void aCallOfTwoRoundTripsIsChargedOnce() throws Exception {
    listed("policy: {budgets: [{calls: 1}]}");
    wire.host.sends(call("2", "book", GOOD));
    wire.server.next();
    wire.server.sends("{'id':2,'result':{'resultType':'input_required','requestState':'s'}}");
    wire.host.next();
    String again = call("3", "book", GOOD + ",'requestState':'s','inputResponses':{}");

    wire.host.sends(again.replace("Elm", "Oak"));
    assertThat(text(wire.host.next())).containsIgnoringCase("budget");
    wire.host.sends(again);
    wire.server.gets(again);
    wire.host.sends(again);
    assertThat(text(wire.host.next())).containsIgnoringCase("budget");
  }

  @Test
  void judgesEachCallOfABatch() throws Exception {
    listed("");

    wire.host.sends("[" + call("2", "book", "{}") + "," + call("3", "book", GOOD) + "]");

    assertThat(wire.host.next().at("/0/id").asInt()).isEqualTo(2);
    wire.server.gets("[" + call("3", "book", GOOD) + "]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id':2,'method':'tools/call','params':{'name':'book','arguments':{'seats':NaN}}}",
        "{'id':2,'method':'ping','method':'tools/call','params':{'name':'book'}}",
        "{'id':2,'method':'tools/call','params':{'name':'wipe','name':'book'}}",
        "{'id':2,'method':'ping'}{'id':3,'method':'tools/call','params':{'name':'book'}}"
      })
  void whatItCannotReadDoesNotReachTheServer(String line) throws Exception {
    listed("");

    wire.host.sends(line);

    assertThat(wire.host.next().at("/error/code").asInt()).isIn(-32700, -32600);
  }

  @Test
  void aBrokenDefinitionSpoilsNoOther() throws Exception {
    start("");

    wire.host.sends(call("1", "odd", "{}"));
    serve("{'name':'odd','inputSchema':7},{},{'name':'other','slug':'book'}," + BOOK, "");
    wire.server.gets(call("1", "odd", "{}"));

    wire.host.sends(call("2", "book", "{}"));
    assertThat(text(wire.host.next())).contains("Missing required fields: room");
  }

  private void start(String config) throws Exception {
    wire = new Wire(GuardrailsConfig.parse("version: 1\n" + config).build(), Duration.ofMinutes(5));
  }

  /** Starts a relay whose host has listed the tools. */
  private void listed(String config) throws Exception {
    start(config);
    wire.host.sends("{'id':1,'method':'tools/list'}");
    serve(BOOK + ", " + WIPE, "");
    wire.host.gets("{'id':1,'result':{'tools':[" + BOOK + ", " + WIPE + "]}}");
  }

  /** Answers the next request, which must be for the tools, and returns it. */
  private JsonNode serve(String tools, String more) throws Exception {
    JsonNode request = wire.server.next();
    assertThat(request.get("method").asText()).isEqualTo("tools/list");
    wire.server.sends(
        "{'id':" + request.get("id") + ",'result':{'tools':[" + tools + "]" + more + "}}");
    return request;
  }

  private static String call(String id, String tool, String arguments) {
    return "{'id':%s,'method':'tools/call','params':{'name':'%s','arguments':%s}}"
        .formatted(id, tool, arguments);
  }

  private static String text(JsonNode response) {
    return response.at("/result/content/0/text").asText();
  }
}
