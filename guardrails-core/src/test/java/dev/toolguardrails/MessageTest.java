package dev.toolguardrails;

import static dev.toolguardrails.Samples.BOOK_ROOM;
import static dev.toolguardrails.Samples.SEND_EMAIL;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.details;
import static dev.toolguardrails.Samples.json;
import static dev.toolguardrails.Samples.offering;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.FieldCheck;
import dev.toolguardrails.schema.JsonType;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageTest {
  private final Guardrails rooms = offering(BOOK_ROOM).build();

  @Test
  void namesEveryMissingFieldAndShowsAnExample() {
    Decision decision =
        Guardrails.builder().schema(SEND_EMAIL).build().check(call("send_email", "{'body':' '}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid send_email call. Missing required fields: subject, body, recipient_email or to. \
        Example: {"body":"<FILL IN: body, at least 11 characters>","subject":"<FILL IN: subject>",\
        "recipient_email":"<FILL IN: recipient_email>"}
        - body: expected a value, got only white space, which counts as missing.
        The call did not run. Fix it and call send_email again. \
        If you lack a value, ask the user; do not invent one.""");
    assertThat(decision.missingFields())
        .containsExactly("subject", "body", "recipient_email or to");
    assertThat(decision.violations())
        .extracting(Violation::path)
        .containsExactly("/subject", "/body", "/recipient_email");
  }

  @Test
  void showsTheModelsOwnCallAndKeepsGuessesForTheCorrection() {
    Decision decision =
        rooms.check(call("book_room", "{'room':'Elm','seats':'8','layuot':'theater'}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid book_room call. Example: {"room":"Elm","seats":8,\
        "layout":"<FILL IN: one of theatre | boardroom>"}
        - layuot: unknown field. Did you mean layout?
        - seats: expected an integer, got the string "8". Send the number without quotes.
        The call did not run. Fix it and call book_room again.""");
    assertThat(decision.invalidFields()).containsExactly("layuot", "seats");
    assertThat(decision.correction().orElseThrow().argumentsJson())
        .isEqualTo(json("{'room':'Elm','seats':8,'layout':'theatre'}"));
    assertThat(decision.example().orElseThrow())
        .hasToString(json("{'room':'<FILL IN: room>','seats':1,'layout':'theatre'}"));
  }

  @Test
  void keepsAnIncompleteCorrectionFromRunning() {
    Decision decision = rooms.check(call("book_room", "{'seats':'8','dry_run':true}"));
    ToolCall correction = decision.correction().orElseThrow();

    assertThat(correction.argumentsJson()).isEqualTo(json("{'seats':8,'room':'<FILL IN: room>'}"));

    assertThat(details(rooms.check(correction)))
        .isEqualTo("- room: this is the example's placeholder. Put the real value in its place.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'seats':900 | seats: expected at least 1 and at most 50, got 900.
      'seats':2,'layout':'Theater' | layout: expected one of "theatre", "boardroom", got "Theater". Did you mean "theatre"?
      'seats':2,'layout':'' | layout: expected one of "theatre", "boardroom", got "". If you have no value for it, leave it out.
      'seats':2,'contact':{'phone':''} | contact.phone: expected a value, got an empty string, which counts as missing. If you have no value for contact, leave it out.
      'seats':2,'guests':'[]' | guests: expected an array, got a string. Send the JSON array itself, not a string that holds it.
      'seats':2,'guests':'a, b' | guests: expected an array, got the string "a, b". Send a JSON array with one element for each item, even if there is only one.
      'seats':2,'guests':[7] | guests[0]: expected a string, got 7. Put it in double quotes.
      'seats':2,'cateringNeeded':'yes' | cateringNeeded: expected a boolean, got the string "yes". Send true or false.
      'seats':2,'catering_needed':true | catering_needed: unknown field. Did you mean cateringNeeded?
      'seats':2,'contact':{},'phone':'1' | phone: not a field here; move it inside contact.
      'contact':{'phone':'1','seats':2} | contact.seats: not a field here; move it to the top level.
      'seats':2,'colour':'red' | colour: unknown field. Remove it, unless the call would be wrong without it. The fields are: room, seats, layout, cateringNeeded, guests, floors, contact.
      'seats':null | seats: expected a value, got null, which counts as missing.
      'people':2 | people: unknown field. Rename it if it stands for seats; otherwise remove it. The fields are: room, seats, layout, cateringNeeded, guests, floors, contact.
      """)
  void saysWhatWasExpectedWhatCameAndHowToFixIt(String fields, String line) {
    assertThat(details(rooms.check(call("book_room", "{'room':'Elm'," + fields + "}"))).lines())
        .first()
        .isEqualTo("- " + line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      {"room":"El | The JSON was cut off before its end. Send less: shorten the long values, or split the work into several calls.
      {"room":"A"}{"room":"B"} | Several JSON objects are run together. Send one object, and make a separate call for each.
      [{"room":"A"},{"room":"B"}] | The arguments must be one JSON object, but are an array. Send one object, and make a separate call for each.
      {"room":"A"}} | Text follows the end of the JSON object. Send the object alone, with its brackets balanced.
      {"room":"A","room":"B"} | The JSON is ambiguous: the key "room" appears twice. Send each key once.
      {room:"A"} | The arguments are not valid JSON: at character 2, expected a key in double quotes.
      {"seats":02} | The arguments are not valid JSON: at character 11, expected a comma or }. A number cannot start with 0.
          {"seats":2*3} | The arguments are not valid JSON: at character 11, expected a comma or }. Send a number, not a calculation.
          {"room":"the "A" room"} | The arguments are not valid JSON: at character 15, expected a comma or }. Inside a string, write a double quote as \\".
          {"room":"A} | The JSON is incomplete. Close every string and bracket; if it was cut off, send less.
          <room>A</room> | The arguments are markup, not JSON. Send one JSON object.
      {"room":"A","seats":Infinity} | JSON has no Infinity. Send a finite number; if the field is optional, you can leave it out.
      {"room":"A","seats":-Infinity} | JSON has no -Infinity. Send a finite number; if the field is optional, you can leave it out.
      {"room":"A","seats":NaN} | JSON has no NaN. Send a finite number; if the field is optional, you can leave it out.
      {"room":"A","seats":undefined} | JSON has no undefined. If you have no value for a field, leave it out.
      {"room":"A","seats":<FILL IN: an integer>} | The arguments still hold the example's placeholder, which is not JSON. Put the real value in place of each <FILL IN…>.
      Book a room | The arguments are not JSON. Send one JSON object, with no text around it.
      42 | The arguments must be one JSON object, but are a number. Give each value its field name.
      """)
  void diagnosesUnreadableTextWithoutRepeatingIt(String text, String line) {
    Decision decision = rooms.check(ToolCall.of("book_room", text));

    assertThat(details(decision)).isEqualTo("- " + line);
    assertThat(decision.systemMessage()).doesNotContain(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      ```json {"room":"A","seats":2}``` | The arguments are inside a Markdown code fence. Send the JSON object alone.
      {'room':'A','seats':2} | The arguments are Python, not JSON. Use double quotes, square brackets, and true, false and null.
      {"room":"A","seats":2,} | JSON allows no comma before a closing bracket. Remove it.
      "{\\"room\\":\\"A\\",\\"seats\\":2}" | The arguments are a string that holds JSON: they are encoded twice. Send the object itself.
      """)
  void diagnosesReadableTextAndOffersItAsJson(String text, String line) {
    assertThat(rooms.check(ToolCall.of("book_room", text)).systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid book_room call. Example: {"room":"A","seats":2}
        - %s
        The call did not run. Fix it and call book_room again."""
                .formatted(line));
  }

  @Test
  void namesTheFaultsBehindASyntaxFaultToo() {
    Decision decision = rooms.check(ToolCall.of("book_room", "{'room':'A'}"));

    assertThat(Samples.codes(decision))
        .containsExactly(Violation.Code.MALFORMED_ARGUMENTS, Violation.Code.MISSING_REQUIRED_FIELD);
  }

  @Test
  void namesTheFaultsThatAQuotedValueHides() {
    assertThat(details(rooms.check(call("book_room", "{'room':'A','seats':'900'}"))))
        .isEqualTo(
            """
            - seats: expected an integer, got the string "900". Send the number without quotes.
            - seats: expected at least 1 and at most 50, got 900.""");
  }

  @Test
  void showsWhatBelongsInAnObjectAtFault() {
    Guardrails guard =
        offering(
                tool(
                    "plot",
                    "{'properties':{'at':{'type':'array','items':{'properties':{'x':{'type':'number'}}}}}}"))
            .build();

    assertThat(guard.check(call("plot", "{'at':1}")).example().orElseThrow())
        .hasToString(json("{'at':[{'x':1}]}"));
  }

  @Test
  void mergesLinesThatSayTheSameOfSeveralFields() {
    assertThat(
            details(
                rooms.check(
                    call("book_room", "{'room':'A','seats':'2','floors':['1','3'],'x':1,'y':2}"))))
        .isEqualTo(
            """
        - x, y: unknown fields. Remove them, unless the call would be wrong without them. \
        The fields are: room, seats, layout, cateringNeeded, guests, floors, contact.
        - seats, floors[0], floors[1]: expected an integer, got a string. \
        Send the number without quotes.""");
  }

  @Test
  void describesAMissingFieldWhoseNameSaysLittle() {
    Guardrails guard =
        offering(
                tool(
                    "plot",
                    """
        {'required':['arg0','t0','title'],'properties':{
          'arg0':{'type':'string','description':'The series\\nto plot.'},
          't0':{'type':'string','description':'%s'},
          'title':{'type':'string','description':'The title.'}}}"""
                        .formatted("x".repeat(500))))
            .build();

    assertThat(details(guard.check(call("plot", "{}"))))
        .isEqualTo(
            """
        - arg0: required, but missing. Its description: "The series to plot."
        - t0: required, but missing. Its description: "%s…\""""
                .formatted("x".repeat(100)));
  }

  @Test
  void saysHowToSendNoValue() {
    Guardrails guard =
        offering(
                tool(
                    "find",
                    """
        {'required':['city'],'properties':{'city':{'type':['string','null']},
         'limit':{'type':'integer','minimum':1},'owner':{'type':'integer'}}}"""))
            .build();

    assertThat(guard.check(call("find", "{'city':'','limit':0,'owner':''}")).systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid find call. Missing required fields: city. \
        Example: {"city":null,"limit":<FILL IN: an integer, at least 1, or leave it out>}
        - city: expected a value, got an empty string, which counts as missing. \
        If you have no value for it, send null.
        - owner: expected an integer, got the string "". If you have no value for it, leave it out.
        - limit: expected at least 1, got 0. If you have no value for it, leave it out.
        The call did not run. Fix it and call find again. \
        If you lack a value, ask the user; do not invent one.""");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      false | from, to: not fields here; move these inside request.
      true  | request: you sent from, to beside it; move these inside request.
      """)
  void movesFlattenedArgumentsInsideTheirObject(boolean open, String line) {
    Guardrails guard =
        offering(
                tool(
                    "route",
                    """
        {'required':['request'],'additionalProperties':%s,'properties':{'request':
          {'type':'object','properties':{'from':{'type':'string'},'to':{'type':'string'}}}}}"""
                        .formatted(open)))
            .build();

    assertThat(guard.check(call("route", "{'from':'A','to':'B'}")).systemMessage().lines())
        .startsWith(
            "⚠️ Invalid route call. Missing required fields: request."
                + json(" Example: {'request':{'from':'A','to':'B'}}"),
            "- " + line);
  }

  @Test
  void neverNamesTheKeyOfASecretMap() {
    Guardrails guard =
        offering(
                tool(
                    "deploy",
                    "{'properties':{'secrets':{'additionalProperties':{'type':'string'}}}}"))
            .build();

    Decision decision = guard.check(call("deploy", "{'secrets':{'sk-4711':1}}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid deploy call. Example: {"secrets":<FILL IN: the object you sent, fixed>}
        - secrets."[redacted]": expected a string, got a number. Put it in double quotes.
        The call did not run. Fix it and call deploy again.""");
    assertThat(decision.violations())
        .extracting(Violation::path)
        .containsExactly("/secrets/[redacted]");
    assertThat(decision.invalidFields()).containsExactly("secrets.\"[redacted]\"");
    assertThat(details(guard.check(call("deploy", "{'secrets':{'sk-4711':'a','sk-4711':'b'}}"))))
        .isEqualTo("- The JSON is ambiguous: a key appears twice. Send each key once.");
  }

  @Test
  void namesAllOfAFieldsFaultsAndGivesItsHintOnce() {
    ToolSchema rules =
        ToolSchema.named("note")
            .minLength("text", 10)
            .check("text", FieldCheck.text("a full stop", text -> text.endsWith(".")))
            .hint("text", "Be specific.")
            .build();

    assertThat(
            details(
                Guardrails.builder().schema(rules).build().check(call("note", "{'text':'soon'}"))))
        .isEqualTo(
            """
            - text: expected at least 10 characters, got 4. Be specific.
            - text: expected a full stop, got "soon".""");
  }

  @Test
  void recognisesAWrapperKey() {
    assertThat(details(rooms.check(call("book_room", "{'booking':{'room':'A','seats':2}}"))))
        .isEqualTo(
            """
        - booking: the arguments are wrapped in this extra key. Send its fields at the top level.""");
  }

  @Test
  void recognisesMarkupThatSwallowedAField() {
    assertThat(
            details(
                rooms.check(
                    call("book_room", "{'room':'Elm</parameter><parameter name=\\'seats\\'>4'}"))))
        .isEqualTo(
            """
        - room: the text runs on into tool-call markup, which swallowed seats. \
        End the text where it should end, and send that as a JSON field of its own.""");
  }

  @Test
  void namesTheWrongKeyOfAnOpenTool() {
    Guardrails guard = Guardrails.builder().pack(ToolPack.nativeTools()).build();

    assertThat(details(guard.check(call("read", "{'path':'a.txt'}"))))
        .isEqualTo(
            """
        - file_path: you sent path instead. Rename it.""");
  }

  @Test
  void explainsOnlyTheClosestBranchAndShowsItInTheExample() {
    Guardrails guard =
        offering(
                tool(
                    "draw",
                    """
        {'required':['shape'],'properties':{'shape':{'oneOf':[
          {'required':['kind','radius'],'properties':{'kind':{'const':'circle'},'radius':{}}},
          {'required':['kind','side'],
           'properties':{'kind':{'const':'square'},'side':{'type':'number'}}}]}}}
        """))
            .build();

    assertThat(guard.check(call("draw", "{'shape':{'kind':'square'}}")).systemMessage().lines())
        .first()
        .isEqualTo(
            """
        ⚠️ Invalid draw call. Missing required fields: shape.side. \
        Example: {"shape":{"kind":"square","side":<FILL IN: a number>}}""");
  }

  @Test
  void listsTenFieldsInALineAndTenLinesAndCountsTheRest() {
    Decision alike =
        rooms.check(
            call("book_room", "{'room':'A','seats':1,'guests':[1,2,3,4,5,6,7,8,9,10,11,12]}"));
    ToolSchema.Builder rules = ToolSchema.named("note");
    Map<String, String> tooShort = new LinkedHashMap<>();
    for (int length = 2; length < 14; length++) {
      rules.minLength("f" + length, length);
      tooShort.put("f" + length, "a");
    }
    Decision unlike =
        Guardrails.builder()
            .schema(rules.build())
            .build()
            .check(ToolCall.of("note", Json.write(tooShort)));

    assertThat(details(alike).lines())
        .hasSize(2)
        .last()
        .isEqualTo("- and 2 more faults, in guests[10], guests[11].");
    assertThat(alike.violations()).hasSize(12);
    assertThat(details(unlike).lines())
        .hasSize(11)
        .last()
        .isEqualTo("- and 2 more faults, in f12, f13.");
  }

  @Test
  void givesTheCuratedHintExampleAndLink() {
    ToolSchema rules =
        ToolSchema.named("deploy")
            .required("version")
            .hint("version", "Use a git tag.")
            .example(json("{'version':'<FILL IN: tag>'}"))
            .documentation(URI.create("https://example.com/deploy"))
            .build();

    Decision decision = Guardrails.builder().schema(rules).build().check(call("deploy", "{}"));

    assertThat(decision.systemMessage())
        .isEqualTo(
            """
        ⚠️ Invalid deploy call. Missing required fields: version. Example: {"version":"<FILL IN: tag>"}
        - version: required, but missing. Use a git tag.
        Documentation: https://example.com/deploy
        The call did not run. Fix it and call deploy again. \
        If you lack a value, ask the user; do not invent one.""");
    assertThat(decision.hints()).isEqualTo(Map.of("version", "Use a git tag."));
    assertThat(decision.documentation()).contains(URI.create("https://example.com/deploy"));
  }

  @Test
  void refusesToBuildWithAnExampleThatBreaksItsRules() {
    Guardrails.Builder builder =
        Guardrails.builder()
            .schema(
                SEND_EMAIL.toBuilder()
                    .example(json("{'to':'a','subject':'b','body':'short'}"))
                    .build());

    assertThatIllegalArgumentException()
        .isThrownBy(builder::build)
        .withMessage("send_email: the example breaks its own rules: INVALID_FIELD_VALUE at body");
  }

  @Test
  void neverShowsASecret() {
    ToolSchema rules =
        ToolSchema.named("login")
            .type("tries", JsonType.INTEGER)
            .pattern("motto", "^a")
            .sensitive("motto")
            .type("api_key", JsonType.INTEGER)
            .build();
    Guardrails guard = Guardrails.builder().schema(rules).build();

    assertThat(details(guard.check(call("login", "{'motto':'hunter2','api_key':'hunter2'}"))))
        .isEqualTo(
            """
        - api_key: expected an integer, got a string.
        - motto: expected text matching the pattern ^a, got another value.""");
    assertThat(guard.check(call("login", "{'motto':'ahunter2','tries':'1'}")).systemMessage())
        .doesNotContain("hunter2");
  }

  @Test
  void keepsTheModelsTextOnOneLineAndOutOfTheTrustedMessage() {
    Guardrails guard =
        offering(tool("tag", "{'additionalProperties':{'required':['id']},'required':['photo']}"))
            .build();

    Decision decision = guard.check(call("tag", "{'obey\\nme':{}}"));

    assertThat(decision.missingFields()).containsExactly("photo", "\"obey\\nme\".id");
    assertThat(decision.trustedMessage())
        .isEqualTo(
            """
        A call to tag was blocked and did not run. Missing required fields: photo. \
        Its tool result says how to fix it. Example: {"photo":{"id":"<FILL IN: id>"}}""");
  }

  @Test
  void usesTheFormatterAndFallsBackIfItFails() {
    ToolCall empty = call("book_room", "{}");

    assertThat(
            offering(BOOK_ROOM)
                .formatter(block -> "Il manque : " + block.missingFields())
                .build()
                .check(empty)
                .systemMessage())
        .isEqualTo("Il manque : [room, seats]");
    assertThat(offering(BOOK_ROOM).formatter(block -> " ").build().check(empty).systemMessage())
        .isEqualTo(rooms.check(empty).systemMessage());
  }
}
