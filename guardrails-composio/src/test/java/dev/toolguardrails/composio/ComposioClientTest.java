package dev.toolguardrails.composio;

import static dev.toolguardrails.composio.LocalComposio.KEY;
import static dev.toolguardrails.composio.LocalComposio.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComposioClientTest {
  private static final String LIST = "&include_deprecated=true&limit=200&toolkit_versions=latest";

  private final LocalComposio server = new LocalComposio();
  private final ComposioClient client = server.client().build();

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void followsCursorsPastAnEmptyPage() throws IOException {
    server.page("a+b/=&", tool("GMAIL_A")).page("second").page(null, tool("GMAIL_B"));

    assertThat(client.toolkit("Gmail").definitions())
        .extracting(ToolDefinition::name)
        .containsExactly("GMAIL_A", "GMAIL_B");
    assertThat(server.requests)
        .containsExactly(
            "/tools?toolkit_slug=gmail" + LIST,
            "/tools?toolkit_slug=gmail" + LIST + "&cursor=a%2Bb%2F%3D%26",
            "/tools?toolkit_slug=gmail" + LIST + "&cursor=second");
    assertThat(server.keys).containsOnly(KEY);
  }

  @Test
  void anEmptyPageWithNoCursorIsAnEmptyList() throws IOException {
    server.answer(200, "{'items':[]}");

    assertThat(client.toolkit("gmail").definitions()).isEmpty();
  }

  @Test
  void aRepeatedCursorFailsRatherThanGiveAPartOfTheList() {
    server.page("a", tool("GMAIL_A")).page("b").page("a");

    assertThatIOException()
        .isThrownBy(() -> client.toolkit("gmail"))
        .withMessage("the list for toolkit_slug=gmail never ends: a cursor came twice");
  }

  @Test
  void asksForManySlugsInSeveralRequests() throws IOException {
    server.page(null, tool("T_0")).page(null, tool("T_30"));

    ToolSet tools = client.tools(IntStream.rangeClosed(0, 31).mapToObj(i -> "t_" + i).toList());

    assertThat(tools.definitions()).hasSize(2);
    assertThat(server.requests).hasSize(2).endsWith("/tools?tool_slugs=T_30,T_31" + LIST);
  }

  @Test
  void pinsVersionsInListsAndForSingleTools() throws IOException {
    ComposioClient pinned =
        server.client().version("zoho", "1_0").version("zoho_mail", "2_0").build();
    server.page(null).answer(404, "").answer(404, "").answer(404, "");

    pinned.toolkit("zoho");
    for (String slug : List.of("ZOHO_GET", "ZOHO_MAIL_SEND", "ZOHOX_GET")) {
      assertThat(pinned.tool(slug)).isEmpty();
    }

    assertThat(server.requests)
        .containsExactly(
            "/tools?toolkit_slug=zoho&include_deprecated=true&limit=200"
                + "&toolkit_versions%5Bzoho%5D=1_0&toolkit_versions%5Bzoho_mail%5D=2_0",
            "/tools/ZOHO_GET?version=1_0",
            "/tools/ZOHO_MAIL_SEND?version=2_0",
            "/tools/ZOHOX_GET?version=latest");
  }

  @Test
  void carriesOverDeprecationAndRiskTags() throws IOException {
    server.page(
        null,
        tool("PLAIN"),
        tool("OLD").replace("[],'is_deprecated':false", "[],'is_deprecated':true"),
        tool("LOOK").replace("'tags':[]", "'tags':['readOnlyHint']"),
        tool("DROP").replace("'tags':[]", "'tags':['openWorldHint','destructiveHint']"));

    assertThat(client.toolkit("any").definitions())
        .extracting(ToolDefinition::isDeprecated, tool -> tool.riskHint().orElse(null))
        .containsExactly(
            tuple(false, null),
            tuple(true, null),
            tuple(false, Risk.READ),
            tuple(false, Risk.ADMIN));
  }

  @Test
  void a401IsExplainedOnceAndWithoutTheKey() {
    server.answer(
        401,
        "{'error':{'message':'Invalid key: %s\\nbye','code':1,'status':401,'request_id':'r1',"
                .formatted(KEY)
            + "'suggested_fix':'Make a new one'}}");

    assertThatIOException()
        .isThrownBy(() -> client.toolkit("gmail"))
        .withMessage(
            "GET %s/tools: status 401: \"Invalid key: [API key] bye\"; suggested fix: \"Make a new"
                + " one\"; request id: \"r1\"",
            server.url())
        .withNoCause();
    assertThat(server.requests).hasSize(1);
  }

  @Test
  void clippingLeavesNoPartOfTheKey() {
    server.answer(403, "{'message':'" + "x".repeat(190) + KEY + "'}");

    assertThatIOException()
        .isThrownBy(() -> client.tool("A_B"))
        .withMessageNotContaining("ak_test");
  }

  @Test
  void a404OfAListIsAFailure() {
    server.answer(404, "<html>Not found</html>");

    assertThatIOException()
        .isThrownBy(() -> client.toolkit("gmail"))
        .withMessage("GET %s/tools: status 404 with a web page; check the base URL", server.url());
  }

  @Test
  void waitsAsLongAsRetryAfterAsks() throws IOException {
    server.answer(429, "{'message':'Slow down'}", "Retry-After", "7").answer(200, tool("A_B"));

    assertThat(client.tool("a_b")).isPresent();
    assertThat(server.waits).containsExactly(Duration.ofSeconds(7));
  }

  @Test
  void givesUpRatherThanRetryBeforeALongRetryAfter() {
    server.answer(429, "{'message':'Slow down'}", "Retry-After", "61");

    assertThatIOException()
        .isThrownBy(() -> client.tool("A_B"))
        .withMessage("GET %s/tools/A_B: status 429: \"Slow down\"", server.url());
    assertThat(server.waits).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "1.5, 1500",
    "'Thu, 01 Jan 1970 00:00:30 GMT', 20000",
    "'Thu, 01 Jan 1970 00:00:05 GMT', 0",
    "-1, 0",
    "soon, 0"
  })
  void readsRetryAfterAsSecondsOrADate(String header, long millis) {
    assertThat(Retries.retryAfter(header, Instant.ofEpochSecond(10))).hasMillis(millis);
  }

  @Test
  void retriesServerErrorsWithGrowingWaitsAndThenStops() {
    IntStream.of(500, 503, 408, 409, 429, 500, 502).forEach(status -> server.answer(status, ""));

    assertThatIOException()
        .isThrownBy(() -> server.client().retries(6).build().tool("A_B"))
        .withMessageEndingWith("status 502");
    assertThat(server.waits)
        .zipSatisfy(
            List.of(500L, 1000L, 2000L, 4000L, 8000L, 8000L),
            (wait, full) -> assertThat(wait.toMillis()).isBetween(full * 3 / 4, full));
  }

  @Test
  void aCutOffBodyIsFetchedAgain() throws IOException {
    server.halfOf(tool("A_B"), false).answer(200, "{'slug':'A_").answer(200, tool("A_B"));

    assertThat(client.tool("A_B")).isPresent();
    assertThat(server.requests).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'items':[{'slug':'A | the answer is cut off
          <html></html>        | the answer is not JSON
          {'message':'ok'}     | unexpected answer: a page must have a list of "items"
          {'items':[{}]}       | unexpected answer: a tool must have a "slug"
          """)
  void anAnswerThatIsNoPageFails(String body, String problem) {
    server.answer(200, body);

    assertThatIOException()
        .isThrownBy(() -> server.client().retries(0).build().toolkit("gmail"))
        .withMessage("GET %s/tools: %s", server.url(), problem);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSlowReplyTimesOutBeforeOrAfterItsHeaders(boolean afterHeaders) {
    ComposioClient hasty =
        (afterHeaders ? server.halfOf(tool("A_B"), true) : server.silence())
            .client()
            .timeout(Duration.ofMillis(200))
            .retries(0)
            .build();

    assertThatIOException()
        .isThrownBy(() -> hasty.tool("A_B"))
        .withMessage("GET %s/tools/A_B: no whole answer within 200 ms", server.url());
  }

  @Test
  void anInterruptEndsTheWaitAndIsKept() {
    server.silence();
    Thread.currentThread().interrupt();

    assertThatThrownBy(() -> client.tool("A_B")).isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aBodyOverTheLimitIsDropped() {
    AtomicBoolean cancelled = new AtomicBoolean();
    BoundedBody body = new BoundedBody(10);
    body.onSubscribe(
        new Flow.Subscription() {
          @Override
          public void request(long count) {}

          @Override
          public void cancel() {
            cancelled.set(true);
          }
        });

    body.onNext(List.of(ByteBuffer.allocate(6), ByteBuffer.allocate(5)));

    assertThat(body.getBody()).isCompletedExceptionally();
    assertThat(cancelled).isTrue();
  }

  @Test
  void theKeyNeverFollowsARedirect() {
    try (LocalComposio other = new LocalComposio()) {
      server.answer(307, "", "Location", other.url() + "/tools/A_B");
      ComposioClient plain = ComposioClient.builder(KEY).baseUrl(URI.create(server.url())).build();

      assertThatIOException()
          .isThrownBy(() -> plain.tool("A_B"))
          .withMessage(
              "GET %s/tools/A_B: status 307: a redirect is not followed, since it would carry the"
                  + " API key; change the base URL",
              server.url());
      assertThat(other.requests).isEmpty();
    }
  }

  @Test
  void refusesWhatWouldLeakTheKeyOrLeaveThePath() {
    HttpClient following =
        HttpClient.newBuilder().followRedirects(HttpClient.Redirect.NORMAL).build();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> server.client().httpClient(following))
        .withMessage(
            "the HTTP client must not follow redirects, which would carry the API key along");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ComposioClient.builder("secret\nkey"))
        .withMessage("apiKey must be printable ASCII without spaces");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> server.client().baseUrl(URI.create(server.url() + "?key=1")))
        .withMessage("baseUrl must be an http or https URL with no user, query or fragment");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> client.tool("../auth"))
        .withMessage("\"../auth\" is not a slug: use letters, digits, _ and -");
  }
}
