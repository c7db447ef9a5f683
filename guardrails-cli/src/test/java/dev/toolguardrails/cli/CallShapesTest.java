package dev.toolguardrails.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.cli.recording.RecordedCall;
import dev.toolguardrails.hook.ToolCall;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallShapesTest {
  private static final String OPENAI =
      "{'id':'c','type':'function','function':{'name':'t','arguments':'{\\'a\\':1}'}}";
  private static final String RESPONSES =
      "{'type':'function_call','id':'f','call_id':'c','name':'t','arguments':'{\\'a\\':1}'}";
  private static final String ANTHROPIC = "{'type':'tool_use','id':'c','name':'t','input':{'a':1}}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{ 'arguments' : {'a':1} , 'id' : 'c' , 'name' : 't' }",
        OPENAI,
        "{'role':'assistant','name':'helper','content':null,'tool_calls':[" + OPENAI + "]}",
        "{'id':'x','choices':[{'index':0,'message':{'role':'assistant','tool_calls':["
            + OPENAI
            + "]}}]}",
        "{'messages':[{'role':'user','content':'hi'},{'role':'assistant','tool_calls':["
            + OPENAI
            + "]},{'role':'tool','name':'t','content':'ok'}]}",
        RESPONSES,
        "{'object':'response','output':[{'type':'reasoning'},{'type':'mcp_call','name':'hosted','arguments':'{}'},"
            + RESPONSES
            + "]}",
        "{'input':[" + RESPONSES + ",{'type':'function_call_output','output':'ok'}]}",
        ANTHROPIC,
        "{'type':'message','role':'assistant','content':[{'type':'text','text':'hi'},{'type':'server_tool_use','name':'web_search','input':{}},"
            + ANTHROPIC
            + "]}",
        "{'type':'assistant','message':{'role':'assistant','content':[" + ANTHROPIC + "]}}",
        "{'jsonrpc':'2.0','id':'c','method':'tools/call','params':{'name':'t','arguments':{'a':1}}}",
        "{'tool_name':'t','tool_input':{'a':1},'tool_use_id':'c'}"
      })
  void findsTheCallInEachShape(String record) {
    assertThat(calls(record))
        .extracting(
            call -> call.id().orElseThrow() + " " + call.name() + " " + call.argumentsJson())
        .containsExactly("c t {\"a\":1}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'role':'user','name':'visitor','content':'hi'}",
        "{'role':'user','content':[{'type':'tool_result','content':'ok'}]}",
        "{'type':'summary','summary':'A chat'}{'type':'user','message':{'content':'hi'}}",
        "{'jsonrpc':'2.0','id':1,'method':'tools/list'}",
        "{'jsonrpc':'2.0','id':1,'result':{'content':[]}}"
      })
  void otherMessagesHoldNoCalls(String record) {
    assertThat(calls(record)).isEmpty();
  }

  @Test
  void readsOpenAisOlderFunctionCall() {
    assertThat(calls("{'role':'assistant','function_call':{'name':'t','arguments':''}}"))
        .extracting(ToolCall::name)
        .containsExactly("t");
  }

  @Test
  void aRequestsToolsApplyToItsCalls() {
    ToolCall call =
        calls(
                "{'tools':[{'name':'u','input_schema':{}}],'messages':[{'role':'assistant','content':["
                    + ANTHROPIC
                    + "]}]}")
            .get(0);

    assertThat(call.tools().orElseThrow().get("u")).isPresent();
  }

  @Test
  void theCallsOfOneMessageAreOneRound() {
    String message =
        "{'role':'assistant','content':["
            + ANTHROPIC
            + ",{'type':'text','text':'and'},"
            + ANTHROPIC.replace("1", "2")
            + "]}";

    List<String> rounds =
        calls("{'messages':[" + message + "," + message.replace("'c'", "'d'") + "]}").stream()
            .map(call -> call.roundId().orElseThrow())
            .toList();

    assertThat(rounds.get(0)).isEqualTo(rounds.get(1)).isNotEqualTo(rounds.get(2));
  }

  @Test
  void aResultEndsARoundInAFlatHistory() {
    List<ToolCall> calls =
        calls(
            "{'input':["
                + RESPONSES
                + ",{'type':'function_call_output','output':''},"
                + RESPONSES.replace("1", "2")
                + "]}");

    assertThat(calls).extracting(ToolCall::roundId).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void aStringIsNotArgumentTextWhereTheProtocolWantsAnObject() {
    assertThat(calls("{'type':'tool_use','name':'t','input':'{}'}").get(0).argumentsJson())
        .isEqualTo("\"{}\"");
  }

  @Test
  void anIdComesBackAsItWasGiven() {
    assertThat(
            Run.check("{\"id\":7,\"name\":\"t\"}{\"name\":\"t\"}")
                .out()
                .lines()
                .map(line -> line.split(",", 2)[0]))
        .containsExactly("{\"id\":7", "{\"id\":null");
  }

  private static List<ToolCall> calls(String record) {
    return Samples.calls(record).stream().map(RecordedCall::call).toList();
  }
}
