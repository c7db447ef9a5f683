package dev.toolguardrails.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.cli.recording.RecordedCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingsTest {
  @TempDir Path folder;

  static Stream<Arguments> recordings() throws IOException {
    return Stream.of(
            Files.readString(Path.of("src/test/resources/recordings.txt")).split("\n## ", -1))
        .skip(1)
        .map(section -> Arguments.of((Object[]) section.split("\n", 2)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("recordings")
  void findsEachCallOnce(String title, String sample) throws IOException {
    Path tools = Files.writeString(folder.resolve("tools.json"), Samples.expand("$TOOL"));

    Run run = title.endsWith("+") ? check(sample) : check(sample, "--tools", tools);

    assertThat(run.err()).as(title).isEmpty();
    assertThat(run.each("/outcome")).as(title).containsExactly("allow", "retry");
    assertThat(run.each("/call/arguments").get(0)).as(title).isEqualTo("{\"room\":\"Elm\"}");
    assertThat(run.each("/violations/0/path").get(1)).as(title).isEqualTo("/room");
    assertThat(run.each("/message").get(1)).as(title).contains("\"seats\":8");
  }

  static Stream<Arguments> recordingsWithTools() throws IOException {
    return recordings().filter(sample -> sample.get()[0].toString().endsWith("+"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("recordingsWithTools")
  void aRecordingAlsoServesAsAListOfTools(String title, String sample) throws IOException {
    Path tools = Files.writeString(folder.resolve("tools.json"), Samples.expand(sample));

    assertThat(Run.of("", "lint", tools)).as(title).isEqualTo(new Run(0, "1 tool, 0 faults\n", ""));
    assertThat(check("{'name':'book'}", "--tools", tools).each("/violations/0/path"))
        .containsExactly("/room");
  }

  @Test
  void aRequestsFunctionsAreAllThatItsCallsMayUse() {
    Run run =
        check(
            "{'functions':[$TOOL],'messages':[{'role':'assistant','function_call':{'name':'fly'}}]}");

    assertThat(run.each("/violations/0/code")).containsExactly("UNKNOWN_TOOL");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{'name':'app','version':'1.0.0'}",
        "[{'name':'Ada','role':'user','age':36},{'name':'Elm','type':'tree'}]",
        "{'conversations':[{'from':'gpt','value':'Hello'}]}",
        "{'resourceSpans':[{'scopeSpans':[{'spans':[{'traceId':'t','name':'GET /'}]}]}]}"
      })
  void aFileInWhichNothingIsRecognisedIsAFailure(String text) {
    Run run = Run.of(Samples.expand(text), "check", "-");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .startsWith("guardrails: standard input: nothing is recognised; expected calls with a");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'role':'assistant','parts':[{'part_kind':'tool-call','tool_name':'book','args':$GOOD}]}",
        "{'role':'assistant','tool_calls':[{'name':'book','params':$GOOD}]}",
        "{'type':'session_meta','payload':{}}{'type':'response_item','payload':{'type':'function_call','arguments':'{}'}}",
        "{'traceId':'t','attributes':{'gen_ai.output.messages':«[{'parts':[{'type':'tool_call','na»}}"
      })
  void aCallThatCannotBeReadIsNoAllClear(String text) {
    String warning = "standard input:1: passed over 1 call of no known shape, or cut off";

    assertThat(check(text)).isEqualTo(Run.failure(warning + ", and found no other call"));
    assertThat(check(text + "\n{'name':'book','tools':[$TOOL]}").err())
        .isEqualTo("guardrails: " + warning + "\n");
  }

  @Test
  void aSpanWithoutArgumentsIsNotACallWithoutArguments() {
    assertThat(check("{'traceId':'t','attributes':{'gen_ai.tool.name':'book'}}"))
        .isEqualTo(
            Run.failure(
                "standard input:1: passed over 1 tool span whose arguments were not recorded by name, and found no other call"));
  }

  @Test
  void saysWhichRecordsAreUnknown() {
    assertThat(check("{'role':'user','content':'Hi'}\n{'a':1}\n{'b':2}").err())
        .startsWith("guardrails: standard input:2: passed over 2 records of no known shape\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'role':'assistant','invalid_tool_calls':[{'name':'book','args':«{'room»,'error':'bad'}],'tool_calls':[]}",
        "{'span_data':{'type':'function','name':'book','input':«{`room`: `Elm`}»}}",
        "data: {'choices':[{'delta':{'tool_calls':[{'id':'a','function':{'name':'book','arguments':«{'room»}}]}}]}"
      })
  void theModelsBrokenTextReachesTheGuard(String text) {
    assertThat(check(text).each("/violations/0/code")).containsExactly("MALFORMED_ARGUMENTS");
  }

  @Test
  void readsPythonsSpelling() {
    String input =
        "{`a`: True, `b`: [None, 1.5e3], `c`: 'it`s', `d`: `\\x41\\n\\U0001f600\\`None`}";

    assertThat(Samples.calls("{'run_type':'tool','name':'t','inputs':{'input':«" + input + "»}}"))
        .extracting(recorded -> recorded.call().argumentsJson())
        .containsExactly(
            "{\"a\": true, \"b\": [null, 1.5e3], \"c\": \"it's\", \"d\": \"A\\n😀'None\"}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        // Twice in one conversation, with no ids
        "{'contents':[{'role':'user','parts':[]},{'role':'model','parts':[{'functionCall':$CALL},{'functionCall':$CALL}]}]}",
        // In two responses
        "{'candidates':[{'content':{'parts':[{'functionCall':$CALL}]}}]}{'candidates':[{'content':{'parts':[{'functionCall':$CALL}]}}]}",
        // In two conversations that number their calls alike
        "{'messages':[{'role':'user','content':'A'},$MESSAGE]}{'messages':[{'role':'user','content':'B'},$MESSAGE]}",
        // In two traces
        "{'trace_id':'1','output':$MESSAGE}{'trace_id':'2','output':$MESSAGE}",
        // Run twice, and proposed once
        "{'trace_id':'1','output':$MESSAGE}{'trace_id':'1','id':'x','run_type':'tool','name':'t','inputs':{}}{'trace_id':'1','id':'y','run_type':'tool','name':'t','inputs':{}}"
      })
  void equalCallsThatWereBothMadeCountTwice(String text) {
    assertThat(
            Samples.calls(
                text.replace(
                        "$MESSAGE",
                        "{'role':'assistant','tool_calls':[{'id':'call_0','function':$CALL}]}")
                    .replace("$CALL", "{'name':'t','args':{}}")))
        .hasSize(2);
  }

  @Test
  void anIdThatIsAListIsTheSameAsItsText() {
    String span = "{'traceId':'t','output':{'type':'tool_call','name':'a','id':%s}}";

    assertThat(Samples.calls(span.formatted("['r','c']") + span.formatted("«['r', 'c']»")))
        .hasSize(1);
  }

  @Test
  void aConversationStaysOneRunWhenItsOldMessagesAreDropped() {
    String first = "{'role':'assistant','tool_calls':[{'id':'call_9fKq2LmZx81B','name':'a'}]}";
    String second = "{'role':'assistant','tool_calls':[{'id':'call_Tt71bQw0pPe3','name':'b'}]}";

    List<RecordedCall> calls =
        Samples.calls(
            """
            {'messages':[{'role':'user','content':'A'},%s]}
            {'messages':[{'role':'user','content':'Other'},{'role':'assistant','tool_calls':[{'name':'c'}]}]}
            {'messages':[%1$s,{'role':'user','content':'B'},%s]}"""
                .formatted(first, second));

    assertThat(calls).extracting(recorded -> recorded.call().name()).containsExactly("a", "c", "b");
    assertThat(calls.get(0).call().runId())
        .isEqualTo(calls.get(2).call().runId())
        .isNotEqualTo(calls.get(1).call().runId());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'2026-03-02T12:00:00Z'",
        "'2026-03-02 12:00:00'",
        "'2026-03-02T13:00:00.000+01:00'",
        "1772452800",
        "1772452800.0",
        "1772452800000",
        "'1772452800000000000'"
      })
  void readsTimesAsRecordersWriteThem(String time) {
    assertThat(Samples.calls("{'name':'t','time':" + time + "}"))
        .extracting(RecordedCall::time)
        .containsExactly(Instant.parse("2026-03-02T12:00:00Z"));
  }

  private static Run check(String sample, Object... options) {
    return Run.check(Samples.expand(sample), options);
  }
}
