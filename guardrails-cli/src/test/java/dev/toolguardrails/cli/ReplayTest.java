package dev.toolguardrails.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rules that go by time and by earlier calls, in a replay. */
class ReplayTest {
  private static final String RATE =
      "rules: [{tools: a, rate: {calls: 1, window: 1m, per: agent}}]";
  private static final String ORDER = "rules: [{tools: b, after: {tool: a}}]";

  @TempDir Path folder;

  @Test
  void aRateGoesByTheRecordingsTimes() throws IOException {
    Run run =
        check(
            RATE,
            """
            {'name':'a','time':'2026-03-02T12:00:00Z'}
            {'name':'a','time':'2026-03-02T12:00:59Z'}
            {'name':'a','time':'2026-03-02T12:01:01Z'}
            {'name':'a','time':'2026-03-02T12:01:00.5Z'}
            {'name':'a','time':'2026-03-01T12:00:00Z'}
            {'name':'a'}""");

    assertThat(run.each("/outcome"))
        .containsExactly("allow", "deny", "allow", "deny", "allow", "allow");
    assertThat(run.err())
        .endsWith("Rates were not applied to 2 calls with no time, or out of order.\n");
  }

  @Test
  void theCallsInAHistoryWereNotMadeAtItsRequestsTime() throws IOException {
    String message = "{'role':'assistant','tool_calls':[{'name':'a'}]}";

    Run run =
        check(
            RATE,
            "{'timestamp':1772452800,'messages':[{'role':'user','content':'Hi'},%s,%1$s]}"
                .formatted(message));

    assertThat(run.each("/outcome")).containsExactly("allow", "allow");
  }

  @Test
  void aBudgetOfTimeGoesByThemToo() throws IOException {
    Run run =
        check(
            "budgets: [{time: 1m}]",
            "{'name':'a','run':'r','time':1772452800}{'name':'a','run':'r','time':1772452900}");

    assertThat(run.each("/outcome")).containsExactly("allow", "deny");
  }

  @Test
  void orderIsJudgedWithinEachConversation() throws IOException {
    Run run =
        check(
            ORDER,
            """
            {'messages':[{'role':'user','content':'A'},{'role':'assistant','tool_calls':[{'name':'a'},{'name':'b'}]}]}
            {'messages':[{'role':'user','content':'B'},{'role':'assistant','tool_calls':[{'name':'b'}]}]}""");

    assertThat(run.each("/outcome")).containsExactly("allow", "allow", "retry");
  }

  @Test
  void orderInATraceGoesByTimeAndNotByTheExport() throws IOException {
    Run run =
        check(
            ORDER,
            """
            {'id':'3','traceId':'other','type':'TOOL','name':'b','input':{},'startTime':'2026-03-02T12:00:02Z'}
            {'id':'2','traceId':'t','type':'TOOL','name':'b','input':{},'startTime':'2026-03-02T12:00:01Z'}
            {'id':'1','traceId':'t','type':'TOOL','name':'a','input':{},'startTime':'2026-03-02T12:00:00Z'}""");

    assertThat(run.each("/id")).containsExactly("1", "2", "3");
    assertThat(run.each("/outcome")).containsExactly("allow", "allow", "retry");
  }

  @Test
  void aCallInNoRunIsNotHeldToAnOrder() throws IOException {
    Run run =
        check(
            ORDER,
            "{'name':'b'}{'name':'b','run':'r'}{'name':'a','run':'r'}{'name':'b','run':'r'}");

    assertThat(run.each("/outcome")).containsExactly("allow", "retry", "allow", "allow");
    assertThat(run.err()).endsWith("Order rules were not applied to 1 call in no run.\n");
  }

  @Test
  void rulesSeeTheArgumentsAndARecordsAttributes() throws IOException {
    Run run =
        check(
            "rules: [{tools: a, unless: {fields: {n: {maximum: 5}}}, ask: Many.},"
                + " {tools: b, when: {attributes: {plan: [free]}}, deny: Not on this plan.}]",
            """
            {'name':'a','arguments':{'n':5}}{'name':'a','arguments':{'n':6}}
            {'name':'b','attributes':{'plan':'paid'}}{'name':'b','attributes':{'plan':'free'}}""");

    assertThat(run.each("/outcome")).containsExactly("allow", "ask", "allow", "deny");
  }

  private Run check(String policy, String recording) throws IOException {
    Path config =
        Files.writeString(folder.resolve("config.yaml"), "version: 1\npolicy: {" + policy + "}");
    return Run.check(Samples.expand(recording), "--config", config);
  }
}
