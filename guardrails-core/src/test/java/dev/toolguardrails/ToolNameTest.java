package dev.toolguardrails;

import static dev.toolguardrails.Samples.BOOK_ROOM;
import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.json;
import static dev.toolguardrails.Samples.named;
import static dev.toolguardrails.Samples.offering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolNameTest {
  private static final ToolSet MANY =
      ToolSet.of(
          Stream.concat(
                  IntStream.range(0, 500)
                      .mapToObj(i -> ToolDefinition.named("filler_" + i).build()),
                  named(
                      "SHOP_LIST_ORDERS",
                      "SHOP_CANCEL_ORDER",
                      "maps.get_route",
                      "mcp__sea__get_tide",
                      "send_invoice")
                      .definitions()
                      .stream())
              .toList());

  @ParameterizedTest
  @CsvSource({
    "SHOP_ORDERS_LIST, SHOP_LIST_ORDERS",
    "shopListOrders, SHOP_LIST_ORDERS",
    "sned_invoice, send_invoice",
    "get_route, maps.get_route",
    "travel.get_route, maps.get_route",
    "get_tide, mcp__sea__get_tide",
    "functions.send_invoice<|call|>, send_invoice",
    "send_invoicesend_invoice, send_invoice"
  })
  void suggestsTheToolThatWasMeant(String name, String meant) {
    assertThat(Guardrails.builder().tools(MANY).build().check(call(name, "{}")).suggestions())
        .hasSizeLessThanOrEqualTo(3)
        .first()
        .isEqualTo(meant);
  }

  @Test
  void suggestsByTheArgumentsAndWarnsThatNearIsNotSame() {
    assertThat(
            offering(SEARCH, BOOK_ROOM)
                .build()
                .check(call("reserve", "{'room':'A','seats':2}"))
                .systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid reserve call. Example: {"room":"<FILL IN: room>","seats":1}
        - There is no tool named reserve. The closest: book_room.
        The example is for book_room.
        The call did not run. Call a tool by its exact name, and only if it does what you need; \
        otherwise tell the user.""");
  }

  @Test
  void listsTheToolsOnlyIfTheyAreFew() {
    assertThat(offering(SEARCH, BOOK_ROOM).build().check(call("python", "{}")).systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid python call.
        - There is no tool named python. The tools are: search, book_room.
        The call did not run. Use only the tools you were given. If none fits, tell the user.""");
    assertThat(details(Guardrails.builder().tools(MANY).build().check(call("python", "{}"))))
        .isEqualTo("- There is no tool named python.");
  }

  @Test
  void neverRevealsAToolThatTheCallerMayNotUse() {
    Guardrails guard =
        offering(SEARCH, BOOK_ROOM)
            .contract(ToolContract.named("book_room").scopes("rooms").build())
            .deprecated("reserve", "book_room")
            .build();

    for (String name : List.of("bok_room", "reserve", "python")) {
      Decision decision = guard.check(call(name, "{'room':'A','seats':2}"));
      assertThat(details(decision))
          .isEqualTo("- There is no tool named " + name + ". The tools are: search.");
      assertThat(decision.suggestions()).isEmpty();
    }
  }

  @Test
  void letsUnknownNamesPassWithoutAListUnlessToldNotTo() {
    Guardrails.Builder builder = Guardrails.builder().schema(Samples.SEND_EMAIL);

    assertThat(builder.build().check(call("send_mail", "{}")).isAllowed()).isTrue();
    assertThat(details(builder.build().check(call(" ", "{}"))))
        .startsWith("- The tool name is empty.");
    assertThat(builder.denyUnknownTools().build().check(call("send_mail", "{}")).suggestions())
        .containsExactly("send_email");
  }

  @Test
  void redirectsADeprecatedNameWithItsFieldsRenamed() {
    Decision decision =
        Guardrails.builder()
            .pack(ToolPack.nativeTools())
            .build()
            .check(call("read_local_file", "{'path':'a.txt'}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid read_local_file call. Example: {"file_path":"<FILL IN: file_path>"}
        - read_local_file is deprecated. Use read instead. The field path is now file_path.
        The example is for read.
        If this is what you meant, send: {"file_path":"a.txt"}
        The call did not run. Call read instead.""");
    assertThat(decision.correction().orElseThrow().name()).isEqualTo("read");
  }

  @Test
  void followsASuccessionToTheNewestToolOnOfferOnTheSameServer() {
    Guardrails guard =
        Guardrails.builder()
            .deprecated(Deprecation.of("v1", "v2").renaming("a", "b"))
            .deprecated(Deprecation.of("v2", "v3").renaming("b", "c"))
            .build();
    ToolCall.Builder call = ToolCall.named("mcp__x__v1").arguments(json("{'a':1}"));

    ToolCall newest =
        guard
            .check(call.tools(named("mcp__x__v2", "mcp__x__v3")).build())
            .correction()
            .orElseThrow();

    assertThat(newest.name() + newest.argumentsJson()).isEqualTo(json("mcp__x__v3{'c':1}"));
    assertThat(guard.check(call.tools(named("mcp__x__v2", "mcp__y__v3")).build()).suggestions())
        .containsExactly("mcp__x__v2");
  }

  @Test
  void checksAndAllowsADeprecatedToolWhoseReplacementIsNotOnOffer() {
    List<Guardrails> guards =
        List.of(
            offering(SEARCH).deprecated("search", "find").build(),
            offering(SEARCH.toBuilder().deprecated(true).build()).build());

    for (Guardrails guard : guards) {
      assertThat(guard.check(call("search", "{'query':'a'}")).warnings())
          .containsExactly("⚠️ search is deprecated and may be removed. The call was not blocked.");
      assertThat(codes(guard.check(call("search", "{}"))))
          .containsExactly(Violation.Code.MISSING_REQUIRED_FIELD);
    }
  }

  @Test
  void refusesToBuildWithACircleOfDeprecations() {
    assertThatIllegalArgumentException()
        .isThrownBy(Guardrails.builder().deprecated("a", "b").deprecated("b", "a")::build)
        .withMessage("the deprecation of a leads back to itself");
  }
}
