package dev.toolguardrails;

import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.tool;
import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import org.junit.jupiter.api.Test;

class LintTest {
  @Test
  void findsNothingInSoundTools() {
    assertThat(
            Guardrails.builder()
                .pack(ToolPack.nativeTools())
                .build()
                .lint(ToolSet.of(SEARCH, Samples.BOOK_ROOM)))
        .isEmpty();
  }

  @Test
  void findsFaultsInDefinitions() {
    ToolSet tools =
        ToolSet.of(
            tool(
                "get_user",
                "{'required':['id'],'properties':{'a':{'$ref':'#/x'},'b':{'type':'integer','enum':['1']},'c':{'minLenght':1}}}"),
            tool("users_get", "{}"));

    assertThat(Guardrails.builder().build().lint(tools))
        .containsExactly(
            "get_user: #/properties/a/$ref: \"#/x\" points to nothing",
            "get_user: #/properties/b: none of the listed values is an integer, so no value can pass; those that spell one are read as that",
            "get_user: #/properties/c/minLenght: unsupported keyword, which is not enforced; did you mean minLength?",
            "get_user: id is required but not declared in properties",
            "users_get: its name is easily confused with get_user");
  }

  @Test
  void findsRulesThatDoNotFitTheTools() {
    Guardrails guard =
        Guardrails.builder()
            .pack(ToolPack.nativeTools())
            .schema(ToolSchema.named("search").required("querry").build())
            .contract(ToolContract.named("serach").build())
            .deprecated("look", "find")
            .build();

    assertThat(guard.lint(ToolSet.of(SEARCH, tool("read", "{'properties':{'url':{}}}"))))
        .containsExactly(
            "search: a rule names the field querry, which the tool does not declare; did you mean query?",
            "read: the native pack's rule is skipped: it needs file_path, which the tool does not declare",
            "serach: its rules fit no tool; did you mean search?",
            "look: its replacement find is no tool");
  }
}
