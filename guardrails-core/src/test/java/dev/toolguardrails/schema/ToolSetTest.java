package dev.toolguardrails.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ToolSetTest {
  private static final String SCHEMA = "{\"required\":[\"é\"]}";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'name':'a','inputSchema':%s}",
        "\uFEFF[{'name':'a','input_schema':%s}]",
        "[{'type':'function','function':{'name':'a','parameters':%s}}]",
        "{'model':'m','tools':[{'type':'web_search'},{'type':'function','name':'a','parameters':%s}]}",
        "{'functions':[{'name':'a','parameters':%s}]}",
        "{'tools':[{'functionDeclarations':[{'name':'a','parametersJsonSchema':%s}]}]}",
        "{'function_declarations':[{'name':'a','parameters':%s}]}",
        "{'jsonrpc':'2.0','id':1,'result':{'tools':[{'name':'a','inputSchema':%s}]}}",
        "{'items':[{'slug':'a','name':'A title','input_parameters':%s}],'next_cursor':null}"
      })
  void readsEachProvidersShape(String list) {
    ToolSet tools = parse(list.formatted(SCHEMA));

    assertThat(tools.definitions()).extracting(ToolDefinition::name).containsExactly("a");
    assertThat(tools.get("a").orElseThrow().inputSchema()).isEqualTo(SCHEMA);
  }

  @Test
  void readsJsonLinesAndKeepsTheFirstOfTwoWithOneName() {
    ToolSet tools = parse("{'name':'b','description':'first'}\r\n\r\n{'name':'a'}\n{'name':'b'}\n");

    assertThat(tools.definitions())
        .containsExactly(
            ToolDefinition.named("b").description("first").build(),
            ToolDefinition.named("a").build());
  }

  @Test
  void readsHintsFlagsAndOutputSchemas() {
    List<ToolDefinition> tools =
        parse(
                """
        [{'name':'a','annotations':{'readOnlyHint':true,'destructiveHint':true},'outputSchema':{}},
         {'name':'b','annotations':{'destructiveHint':true},'deprecated':true},
         {'slug':'c','tags':['readOnlyHint','destructiveHint'],'deprecated':{'is_deprecated':false}}]
        """)
            .definitions();

    assertThat(tools)
        .containsExactly(
            ToolDefinition.named("a").riskHint(Risk.READ).outputSchema("{}").build(),
            ToolDefinition.named("b").riskHint(Risk.ADMIN).deprecated(true).build(),
            ToolDefinition.named("c").riskHint(Risk.ADMIN).server("composio").build());
  }

  @Test
  void saysWhatIsWrongWithAList() {
    refused(" ", "expected a list of tools, but there is no text");
    refused(
        "{'name':'a'}\n{'name':", "line 2: not JSON: the text ends before the JSON is complete");
    refused("[{'name':'a'},{'title':'b'}]", "tool 2: expected an object with a \"name\"");
    refused("{'type':'object','properties':{}}", "tool 1: expected an object with a \"name\"");
    refused("{'name':'a','parameters':'none'}", "tool 1 (a): its schema is not a JSON object");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsAFileInAnyUnicodeEncodingMarkedOrNot(String encoding) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      String text = mark + "{\"name\":\"a\",\"inputSchema\":" + SCHEMA + "}\r\n";
      Path file = Files.writeString(folder.resolve("tools.json"), text, Charset.forName(encoding));

      assertThat(ToolSet.read(file).definitions()).containsExactly(ToolDefinition.of("a", SCHEMA));
    }
  }

  @Test
  void namesTheFileAndTheCause() throws IOException {
    Path absent = folder.resolve("absent.json");
    Path latin =
        Files.writeString(folder.resolve("latin.json"), SCHEMA, Charset.forName("windows-1252"));

    assertThatThrownBy(() -> ToolSet.read(absent)).hasMessage(absent + ": no such file");
    assertThatThrownBy(() -> ToolSet.read(latin))
        .hasMessage(latin + ": not UTF-8 or UTF-16 text; save the file as UTF-8");
  }

  @ParameterizedTest
  @CsvSource({
    "read, read",
    "READ, ",
    "Edit, mcp__a__edit",
    "mcp__A__EDIT, mcp__a__edit",
    "mcp__b__edit, ",
    "dit, "
  })
  void findsTheOnlyToolThatDiffersByCaseOrPrefix(String asked, String found) {
    ToolSet tools = parse("[{'name':'read'},{'name':'Read'},{'name':'mcp__a__edit'}]");

    assertThat(tools.find(asked).map(ToolDefinition::name)).isEqualTo(Optional.ofNullable(found));
  }

  private static void refused(String text, String message) {
    assertThatIllegalArgumentException().isThrownBy(() -> parse(text)).withMessage(message);
  }

  private static ToolSet parse(String singleQuoted) {
    return ToolSet.parse(singleQuoted.replace('\'', '"'));
  }
}
