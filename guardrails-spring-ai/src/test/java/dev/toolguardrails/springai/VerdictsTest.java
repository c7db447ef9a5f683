package dev.toolguardrails.springai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.springai.ScriptedServer.Mode;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.function.FunctionToolCallback;

/** The calls that Spring AI alone runs wrongly, or dies on. */
class VerdictsTest extends Conversation {
  record Basket(String item, int qty) {}

  static Stream<Arguments> badCalls() {
    return Stream.of(
        arguments("order", "{'qty':1}", "Missing required fields: item."),
        arguments("order", "{'item':null,'qty':1}", "Missing required fields: item."),
        arguments("order", "{'itme':'tea','qty':1}", "itme: unknown field. Did you mean item?"),
        arguments("order", "{'item':'tea'}", "Missing required fields: qty."),
        arguments("order", "{'item':'','qty':1}", "Missing required fields: item."),
        arguments("order", "{'item':'tea','qty':1,'gift':true}", "gift: unknown field"),
        arguments("order", "{'item':'tea','qty':'5'}", "qty: expected an integer"),
        arguments("ship", "{'items':'[1]','speed':'EXPRESS'}", "items: expected an array"),
        arguments("order", "{'item':'tea','qty':5.7}", "qty: expected an integer"),
        arguments("order", "{'item':1.10,'qty':1}", "item: expected a string"),
        arguments("order", "{'item':'tea','qty':'abc'}", "qty: expected an integer"),
        arguments("order", "{'item':'tea','qty':3000000000}", "2147483647"),
        arguments("ship", "{'items':['tea'],'speed':'WARP'}", "speed: expected one of"),
        arguments("ship", "{'items':['tea'],'speed':'express'}", "EXPRESS"),
        arguments("order", "{'item':'te", "cut off"),
        arguments("order", Json.write("{\"item\":\"tea\",\"qty\":1}"), "string"),
        arguments("order", "", "Missing required fields: item, qty."),
        arguments("order", "{'item':'tea','qty':1,'qty':9}", "twice"),
        arguments("order", "{'item':'tea','qty':1}{'item':'jam','qty':2}", "Several JSON objects"),
        arguments("purchase", "{}", "purchase"),
        arguments("basket", "{'item':", "cut off"),
        arguments("basket", "{'item':'tea','qty':'many'}", "qty: expected an integer"),
        arguments("basket", "{'item':'tea'}", "Missing required fields: qty."));
  }

  @ParameterizedTest
  @MethodSource("badCalls")
  void aBadCallIsAnsweredAndTheConversationGoesOn(String tool, String arguments, String words) {
    Function<Basket, Boolean> code = sent -> shop.ran.add(sent.toString());
    ToolCallback basket =
        FunctionToolCallback.builder("basket", code).inputType(Basket.class).build();
    ChatClient client = client(Guardrails.builder().build());

    for (Mode mode : Mode.values()) {
      server.turn(tool, arguments.replace('\'', '"'));

      assertThat(mode.ask(client.prompt("Go.").tools(shop).toolCallbacks(basket)))
          .isEqualTo("done");

      assertThat(shop.ran).isEmpty();
      assertThat(server.heard()).singleElement().asString().contains(words, "did not run");
      assertThat(Json.parse(server.lastRequest().findValue("arguments").textValue()).isObject())
          .isTrue();
    }
  }

  @Test
  void theMessageIsTheErrorOfAJsonResult() {
    server.turn("order", "{\"qty\":1}");

    ask(Guardrails.builder());

    assertThat(server.results())
        .containsExactly(
            Json.object()
                .put(
                    "error",
                    """
                    ⚠️ Invalid order call. Missing required fields: item. \
                    Example: {"qty":1,"item":"<FILL IN: item>"}
                    The call did not run. Fix it and call order again. \
                    If you lack a value, ask the user; do not invent one."""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pay  | {"amount":0.1000000000000000000001}                       | 0.1000000000000000000001
          pay  | {"amount":19.90}                                          | 19.90
          bill | {"lines":[{"item":"tea","price":12345678901234567.89}]} | 12345678901234567.89
          """)
  void anAmountKeepsItsDigits(String tool, String arguments, String amount) {
    server.turn(tool, arguments);

    ask(Guardrails.builder());

    assertThat(shop.ran).containsExactly(amount);
    assertThat(server.lastRequest().findValue("arguments").textValue()).isEqualTo(arguments);
  }

  @ParameterizedTest
  @EnumSource
  void aRepairedCallRunsAndTheHistoryShowsWhatRan(Mode mode) {
    server.turn("Pay", "```json\n{\"amount\": 12345678901234567.89,}\n```");

    mode.ask(request(Guardrails.builder().repair()));

    assertThat(shop.ran).containsExactly("12345678901234567.89");
    assertThat(server.lastRequest().findValue("arguments").textValue())
        .isEqualTo("{\"amount\":12345678901234567.89}");
  }

  @Test
  void aBlankThatIsMeantArrivesBlank() {
    server.turn("order", "{\"item\":\"<BLANK>\",\"qty\":1}");

    ask(Guardrails.builder());

    assertThat(shop.ran).containsExactly("1 ");
  }
}
