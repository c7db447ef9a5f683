package dev.toolguardrails.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files with a name that can match nothing still load, and say so. */
class SlipsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource
  void namesTheLineAndTheCause(String text, String warning) throws IOException {
    assertThat(warningsOf(text)).contains(folder.resolve("guard.yaml") + ": " + warning);
  }

  static Stream<Arguments> namesTheLineAndTheCause() {
    return Stream.of(
        arguments(
            "version: 1\npolicy:\n  deny:\n    - drop_table\n      - drop_index\n",
            "line 4: \"drop_table - drop_index\" is read as one item of deny; indent all items alike"),
        arguments(
            "version: 1\npolicy:\n  deny: [\n    drop_table\n    drop_index]\n",
            "line 4: \"drop_table drop_index\" is read as one item of deny; add a comma, or quote it"),
        arguments(
            "{\"version\": 1, \"policy\": {\"deny\": [\n  // risky\n  \"drop\"]}}",
            "line 2: \"// risky \\\"drop\\\"\" is read as one item of deny; // and /* start no comment here, so remove it or use #"),
        arguments(
            "{\"version\": 1, \"policy\": {\"deny\": [/* risky */ \"drop\"]}}",
            "line 1: \"/* risky */ \\\"drop\\\"\" is read as one item of deny; // and /* start no comment here, so remove it or use #"),
        arguments(
            "version: 1\npolicy:\n  deny:\n    - drop // risky\n",
            "line 4: \"drop // risky\" is read as one item of deny; // and /* start no comment here, so remove it or use #"),
        arguments(
            "version: 1\npolicy: {deny: [“drop_*”]}",
            "line 2: \"“drop_*”\" is read with its curly quotes; use straight ones"),
        arguments(
            "version: 1\ntools:\n  ‘pay’: {required: [sum]}",
            "line 3: \"‘pay’\" is read with its curly quotes; use straight ones"),
        arguments(
            "version: 1\ntools:\n  // pay: {required: [sum]}",
            "line 3: \"// pay\" is read as a key; // and /* start no comment here, so remove it or use #"),
        arguments(
            "version: 1\ntools: {pay: {contract: {sensitive: [card pin]}}}",
            "line 2: \"card pin\" is read as one item of sensitive; add a comma, or quote it"),
        arguments(
            "version: 1\npolicy: {environment: a, environments: {a: {}, b: {deny: [“x”]}}}",
            "line 2: \"“x”\" is read with its curly quotes; use straight ones"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tools: {pay: {contract: {sensitive: ['card pin']}}}",
        "tools: {pay: {required: [First Name], fields: {note: {hint: “Why” is enough.}}}}",
        "tools: {get: {fields: {url: {allowedValues: [https://example.com/a, 1 - 2]}}}}",
        "policy:\n  deny: # risky\n    - drop_*\n    - notes.delete"
      })
  void saysNothingOfWhatIsMeant(String yaml) throws IOException {
    assertThat(warningsOf("version: 1\n" + yaml)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          deny: [delete_.*]                            | delete_.*
          deny: [drop_table drop_index]                | drop_table drop_index
          deny: ['drop_table, drop_index']             | drop_table, drop_index
          allow: ['^read_']                            | ^read_
          allowFrom: {files: [read write]}             | mcp__files__read write
          requireApproval: {tools: [“pay”]}            | “pay”
          budgets: [{tools: send_.*, calls: 1}]        | send_.*
          rules: [{tools: pay refund, deny: No.}]      | pay refund
          rules: [{tools: pay, after: look_up_.*}]     | look_up_.*
          """)
  void aPolicyEntryThatIsNoGlobLoadsWithAWarning(String policy, String entry) throws IOException {
    assertThat(warningsOf("version: 1\npolicy: {" + policy + "}"))
        .anyMatch(warning -> warning.contains('"' + entry + '"'));
  }

  @Test
  void warnsOfAPackToo() {
    assertThat(
            Configs.logged(
                () -> GuardrailsConfig.parsePack("team", "version: 1\ntools: {“pay”: {}}")))
        .containsExactly(
            "The pack team: line 2: \"“pay”\" is read with its curly quotes; use straight ones");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"version\": 1,\n// the rules\n\"policy\": {}}",
        "{\"version\": 1,\n\"policy\": {\"deny\": [\"a\" // risky\n]}}",
        "{\"version\": 1, // the rules\n\"policy\": {}}"
      })
  void aCommentThatBreaksTheFileIsNamedAsTheCause(String json) {
    assertThat(Configs.fault(json))
        .endsWith("// and /* start no comment here, so remove it or use #");
  }

  @Test
  void anErrorNamesItsCauseOnAnEarlierLine() {
    assertThat(Configs.fault("// exported\n{\n  \"version\": 1\n}"))
        .endsWith("; on line 1, // and /* start no comment here, so remove it or use #");
    assertThat(Configs.fault("version:\u00a01\n\npolicy: {}"))
        .endsWith("; on line 1, replace the no-break space with a plain one");
    assertThat(Configs.fault("```yaml\nversion: 1\n```")).endsWith("; remove the Markdown fence");
  }

  private List<String> warningsOf(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("guard.yaml"), text);
    return Configs.logged(() -> GuardrailsConfig.read(file).build().close());
  }
}
