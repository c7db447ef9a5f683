package dev.toolguardrails.validation;

import static dev.toolguardrails.validation.Verdicts.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import org.junit.jupiter.api.Test;

class NativePackTest {
  private final Guardrails guard =
      Guardrails.builder().pack(ToolPack.nativeTools()).repair().build();

  @Table(
      """
      read                    | missing /file_path
      Write                   | missing /file_path, missing /content
      mcp__wiki__read         | allow
      mcp__wiki__write        | allow
      mcp__wiki__edit         | allow
      mcp__fs__list_directory | missing /path
      """)
  void aOneWordRuleSkipsAnUndefinedToolOfAServer(String name, String verdict) {
    assertThat(Verdicts.of(guard.check(ToolCall.of(name, json("{'page':'Home'}")))))
        .isEqualTo(verdict);
  }

  @Test
  void itAppliesThereWhenTheDefinitionFits() {
    ToolSet tools =
        ToolSet.of(ToolDefinition.of("mcp__fs__read", json("{'properties':{'file_path':{}}}")));

    assertThat(Verdicts.of(guard.check(ToolCall.named("mcp__fs__read").tools(tools).build())))
        .isEqualTo("missing /file_path");
  }

  @Test
  void declaresItsReadsAsReads() {
    assertThat(ToolPack.nativeTools().contracts())
        .filteredOn(contract -> contract.risk().orElseThrow() == Risk.READ)
        .map(ToolContract::name)
        .containsExactlyInAnyOrder("read", "list_directory", "read_local_file");
    assertThat(guard.check(ToolCall.of("read", "notes.md")).call().argumentsJson())
        .isEqualTo(json("{'file_path':'notes.md'}"));
  }

  @Test
  void theMarkerDoesNotGetRoundItsLength() {
    ToolCall call = ToolCall.of("write", json("{'file_path':'a','content':'<BLANK>'}"));

    assertThat(Verdicts.of(guard.check(call))).isEqualTo("missing /content");
  }
}
