package dev.toolguardrails.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import org.junit.jupiter.api.Test;

/** Which rules and deprecations a name finds, and the native pack. */
class ToolNamesTest {
  private static final ToolPack NATIVE = ToolPack.nativeTools();

  @Table(
      """
      write             | {'file_path':'a','content':'eleven long'}         | allow
                        | {'file_path':'a','content':'ten chars!'}          | value /content
                        | {'file_path':1,'content':' '}                     | missing /content, type /file_path
      read              | {'file_path':'a','offset':3}                      | allow
                        | {}                                                | missing /file_path
      edit              | {'file_path':'a','old_string':'','new_string':''} | allow
                        | {'file_path':'','old_string':null}                | missing /file_path, missing /old_string, missing /new_string
      list_directory    | {'path':'.'}                                      | allow
                        | {}                                                | missing /path
      write_local_file  | {'path':'a','content':'eleven long'}              | DEPRECATED_TOOL
      read_local_file   | {'path':'a'}                                      | DEPRECATED_TOOL
      """)
  void theNativePack(String tool, String arguments, String verdict) {
    assertThat(Verdicts.of(check(withPack(), tool, arguments))).isEqualTo(verdict);
  }

  @Table(
      """
      READ                       | missing /file_path
      mcp__files__List_Directory | missing /path
      TodoRead                   | allow
      files__list_directory      | allow
      """)
  void aRuleIsFoundInAnyCaseAndBehindAPrefixButNeverBySuffix(String tool, String verdict) {
    assertThat(Verdicts.of(check(withPack(), tool, "{}"))).isEqualTo(verdict);
  }

  @Test
  void anyRuleOfAPackCanBeReplacedOrRemoved() {
    String call = "{'file_path':'a','content':'hi'}";
    ToolSchema shorter = NATIVE.schema("write").toBuilder().minLength("content", 1).build();

    assertThat(check(withPack().schema(shorter), "write", call).isAllowed()).isTrue();
    assertThat(check(Guardrails.builder().pack(NATIVE.without("write")), "write", "{}").isAllowed())
        .isTrue();
    assertThat(check(withPack(), "write", call).isAllowed()).isFalse();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NATIVE.without("delete"))
        .withMessage("the native pack has no rule for delete");
  }

  @Test
  void aPacksRuleThatDoesNotFitTheOfferedToolIsSkippedAndReported() {
    ToolSet tools = ToolSet.of(ToolDefinition.of("read", "{\"properties\":{\"url\":{}}}"));

    assertThat(check(withPack().tools(tools), "read", "{'url':'a'}").isAllowed()).isTrue();
    assertThat(withPack().build().lint(tools))
        .anyMatch(line -> line.startsWith("read: ") && line.contains("file_path"));
  }

  @Test
  void aNameNotOnOfferIsBlockedWithSuggestions() {
    Decision decision =
        check(Guardrails.builder().tools(offering("send_email")), "send_emial", "{}");

    assertThat(Verdicts.of(decision)).isEqualTo("UNKNOWN_TOOL");
    assertThat(decision.suggestions()).containsExactly("send_email");
  }

  @Test
  void withNoToolListAnUnknownNamePassesUnlessDenied() {
    assertThat(Verdicts.of(check(withPack(), "search", "{}"))).isEqualTo("allow");
    assertThat(Verdicts.of(check(withPack().denyUnknownTools(), "search", "{}")))
        .isEqualTo("UNKNOWN_TOOL");
  }

  @Test
  void aDeprecatedNameGetsItsReplacementAndThatToolsExample() {
    Decision decision = check(withPack(), "read_local_file", "{'path':'a'}");

    assertThat(decision.suggestions()).containsExactly("read");
    assertThat(decision.example().orElseThrow().fieldNames())
        .toIterable()
        .containsExactly("file_path");
  }

  @Test
  void aDeprecatedToolIsCheckedAndAllowedWhileItsReplacementIsNotOnOffer() {
    Guardrails.Builder guard =
        withPack()
            .tools(
                ToolSet.of(ToolDefinition.of("read_local_file", "{\"properties\":{\"path\":{}}}")));

    Decision decision = check(guard, "read_local_file", "{'path':'a'}");

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.warnings()).hasSize(1);
    assertThat(Verdicts.of(check(guard, "read_local_file", "{}"))).isEqualTo("missing /path");
  }

  @Test
  void aDefinitionThatFlagsItselfDeprecatedOnlyWarns() {
    ToolSet tools = ToolSet.of(ToolDefinition.named("old").deprecated(true).build());

    Decision decision = check(Guardrails.builder().tools(tools), "old", "{}");

    assertThat(decision.isAllowed()).isTrue();
    assertThat(decision.warnings()).hasSize(1);
  }

  private static Guardrails.Builder withPack() {
    return Guardrails.builder().pack(NATIVE);
  }

  private static ToolSet offering(String name) {
    return ToolSet.of(ToolDefinition.named(name).build());
  }

  private static Decision check(Guardrails.Builder guard, String tool, String arguments) {
    return guard.build().check(ToolCall.of(tool, Verdicts.json(arguments)));
  }
}
