package dev.toolguardrails.schema;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.internal.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ToolListReaderTest {
  private static final String SCHEMA = "{\"required\":[\"b\"]}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'toolSpec':{'name':'a','inputSchema':{'json':%s}}}",
        "{'toolSpec':{'name':'a','inputSchema':{'json':%2$s}}}",
        "{'toolConfig':{'tools':[{'toolSpec':{'name':'a','inputSchema':{'json':%s}}},{'cachePoint':{'type':'default'}},{'systemTool':{'name':'s'}}]}}",
        "{'input':{'inputBodyJson':{'toolConfig':{'tools':[{'toolSpec':{'name':'a','inputSchema':{'json':%s}}}]}}}}",
        "{'toolConfig':{'functionCallingConfig':{}},'tools':[{'googleSearch':{}},{'functionDeclarations':[{'name':'a','parameters':%s}]}]}",
        "{'config':{'tools':[{'function_declarations':null,'url_context':{}},{'function_declarations':[{'name':'a','parameters':null,'parameters_json_schema':%s}]}]}}",
        "{'custom_id':'1','body':{'tools':[{'type':'function','function':{'name':'a','parameters':%s}}]}}",
        "{'tools':[],'functions':[{'name':'a','parameters':%s}]}",
        "[{'type':'namespace','name':'n','tools':[{'type':'function','name':'a','parameters':%s}]}]",
        "[{'type':'custom','name':'a','input_schema':%s}]",
        "{'parameters':{'toolSpecifications':[{'name':'a','parameters':%s}]}}",
        "[{'name':'a','description':'','inputSchema':%2$s}]",
        "{'toolCallbacks':[{'toolDefinition':{'name':'a','inputSchema':%2$s}}]}",
        "{'name':'ChatOpenAI','run_type':'llm','extra':{'invocation_params':{'tools':[{'name':'a','input_schema':%s}]}}}"
      })
  void readsEachVendorsList(String list) {
    assertThat(read(list.formatted(SCHEMA, Json.write(SCHEMA))))
        .containsExactly(ToolDefinition.of("a", SCHEMA));
  }

  @Test
  void aCustomToolTakesAnyText() {
    assertThat(read("[{'type':'custom','name':'a'},{'type':'custom','custom':{'name':'b'}}]"))
        .extracting(ToolDefinition::inputSchema)
        .hasSize(2)
        .containsOnly("{\"type\":\"string\",\"contentMediaType\":\"text/plain\"}");
  }

  @Test
  void readsTheIdempotentHint() {
    assertThat(
            read(
                """
                [{'name':'a','annotations':{'idempotentHint':true}},
                 {'slug':'b','tags':['idempotentHint']},
                 {'name':'c','annotations':{'idempotentHint':false}}]"""))
        .containsExactly(
            ToolDefinition.named("a").idempotentHint(true).build(),
            ToolDefinition.named("b").idempotentHint(true).server("composio").build(),
            ToolDefinition.named("c").build());
  }

  @Test
  void aToolsSchemaIsNoList() {
    assertThat(read("{'name':'a','parameters':{'items':{'name':'b'}}}"))
        .extracting(ToolDefinition::name)
        .containsExactly("a");
  }

  @Test
  void requestsMayRepeatAToolButOneListDefinesItTwice() {
    assertThat(read("{'tools':[{'name':'a'}]}\n{'tools':[{'name':'a'}]}")).hasSize(1);
    assertThat(read("{'tools':[{'name':'a'},{'name':'a'}]}")).hasSize(2);
    assertThat(read("{'name':'a'}\n{'name':'a'}")).hasSize(2);
  }

  private static List<ToolDefinition> read(String singleQuoted) {
    return ToolListReader.read(singleQuoted.replace('\'', '"'));
  }
}
