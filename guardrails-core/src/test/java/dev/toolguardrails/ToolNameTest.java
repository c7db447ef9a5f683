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
  void showsTheModelsArgumentsUnderTheNameItMeant() {
    Decision decision =
        offering(SEARCH, BOOK_ROOM)
            .build()
            .check(call("bok_room", "{'room':'A','seats':'2','x':1}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid bok_room call. Example: {"room":"A","seats":2}
        - There is no tool named bok_room. Did you mean book_room?
        - x: unknown field. Remove it, unless the call would be wrong without it. \
        The fields are: room, seats, layout, cateringNeeded, guests, floors, contact.
        The example is for book_room.
        The call did not run. Call a tool by its exact name, and only if it does what you need; \
        otherwise tell the user.""");
    assertThat(codes(decision)).containsExactly(Violation.Code.UNKNOWN_TOOL);
  }

  @ParameterizedTest
  @CsvSource({
    "Send-Invoice, send_invoice",
    "sendinvoce, send_invoice",
    "send_invoices, send_invoice",
    "send_mail, send_email",
    "calulate_area, calculate_area",
    "area_triangle, triangle_area",
    "convert_usd_to_eur, usd_to_eur_convert",
    "weather, get_weather",
    "get_weather, get_current_weather",
    "get_weather, get_weather_forecast",
    "get_order_details, get_order",
    "create_issue, GITHUB_CREATE_AN_ISSUE",
    "FindTrains, Trains_1_FindTrains",
    "delete_file, mcp__disk__delete_file",
    "mcp__disk__delete_file, delete_file",
    "mcp__gh__create_issue, mcp__github__create_issue",
    "tax_rates, tax_rates.lookup",
    "list_ports</arg_value>, list_ports",
    "'list_ports({\"all\":true})', list_ports"
  })
  void suggestsTheSameNameInAnotherSpelling(String name, String tool) {
    assertThat(
            Guardrails.builder().tools(named(tool)).build().check(call(name, "{}")).suggestions())
        .containsExactly(tool);
  }

  @ParameterizedTest
  @CsvSource({
    "get_order_details, cancel_order",
    "retrieve_invoice, cancel_booking",
    "mkdir, rmdir",
    "rm, rmdir",
    "cp, mv",
    "cat, cut",
    "requests.post, requests.get",
    "get_value, set_value",
    "getvalue, setvalue",
    "lock_door, unlock_door",
    "unlock, lock",
    "encrypt_file, decrypt_file",
    "import_data, export_data",
    "increase_volume, decrease_volume",
    "star_job, start_job",
    "send_points, spend_points",
    "get_card, get_cart",
    "sha1_hash, sha2_hash",
    "km_to_miles, miles_to_km",
    "kmToMiles, milesToKm",
    "json2csv, csv2json",
    "convert_json_csv, convert_csv_json",
    "list_user_groups, list_group_users",
    "order, cancel_order",
    "cancel_order, order",
    "ticket, escalate_ticket",
    "delete_file, undo_delete_file",
    "send_email, schedule_send_email",
    "delete_user_photo, delete_user",
    "delete_user, delete_user_photo",
    "delete_files, delete_all_files",
    "delete_local_branch, delete_branch",
    "create_order, create_test_order",
    "branch_delete, remote_branch_delete",
    "push, force_push",
    "users.delete, files.delete",
    "mcp__docs__search, mcp__paid__search",
    "staging.run_query, prod.run_query",
    "files, files.delete"
  })
  void neverSuggestsAnotherActionHoweverWellTheArgumentsFit(String name, String tool) {
    Decision decision =
        offering(Samples.tool(tool, "{'required':['a','b'],'properties':{'a':{},'b':{}}}"))
            .build()
            .check(call(name, "{'a':1,'b':2}"));

    assertThat(decision.suggestions()).isEmpty();
    assertThat(decision.example()).isEmpty();
    assertThat(decision.correction()).isEmpty();
    assertThat(decision.systemMessage() + decision.trustedMessage()).doesNotContain("Example");
    assertThat(details(decision)).endsWith(". The tools are: " + tool + ".");
  }

  @Test
  void ranksByTheArgumentsAndShowsNoExampleThatWouldChooseATool() {
    Guardrails guard =
        offering(
                Samples.tool("web.search", "{'required':['query'],'properties':{'query':{}}}"),
                Samples.tool("mail.search", "{'required':['from'],'properties':{'from':{}}}"))
            .build();

    assertThat(guard.check(call("search", "{'from':'Ada'}")).suggestions())
        .containsExactly("mail.search");
    assertThat(guard.check(call("search", "{}")).systemMessage().lines())
        .startsWith(
            "⚠️ Invalid search call.",
            "- There is no tool named search. Did you mean web.search or mail.search?");
  }

  @Test
  void splitsFusedNamesButNotAPhraseOfOneWordNames() {
    Guardrails guard =
        Guardrails.builder().tools(named("get_tide", "get_wind", "cancel", "order")).build();

    assertThat(guard.check(call("get_windget_tide", "{}")).suggestions())
        .containsExactly("get_wind", "get_tide");
    assertThat(guard.check(call("cancel_order", "{}")).suggestions()).isEmpty();
  }

  @Test
  void namesTheToolsInsideAnInventedWrapper() {
    Decision decision =
        Guardrails.builder()
            .tools(MANY)
            .build()
            .check(
                call("parallel", "{'uses':[{'name':'functions.send_invoice','parameters':{}}]}"));

    assertThat(details(decision))
        .isEqualTo("- There is no tool named parallel. Call each tool directly: send_invoice.");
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
        ⚠️ Invalid read_local_file call. Example: {"file_path":"a.txt"}
        - read_local_file is deprecated. Use read instead. The field path is now file_path.
        The example is for read.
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
