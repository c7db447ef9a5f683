package dev.toolguardrails.config;

import static dev.toolguardrails.config.Configs.call;
import static dev.toolguardrails.config.Configs.guard;
import static dev.toolguardrails.config.Configs.outcome;
import static dev.toolguardrails.hook.Outcome.ALLOW;
import static dev.toolguardrails.hook.Outcome.DENY;
import static dev.toolguardrails.hook.Outcome.RETRY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a configuration takes from packs and other files, and the files that it writes. */
class PacksAndFilesTest {
  @TempDir Path folder;

  @Test
  void aLevelOrContractLeavesAPacksRuleInForce() {
    Guardrails guard =
        guard(
            """
            packs: [native]
            tools:
              read: {level: warning, contract: {risk: read}, actions: {peek: {level: strict}}}
            """);

    assertThat(guard.check(call("read", "{'action':'all'}").build()).warnings()).isNotEmpty();
    assertThat(outcome(guard, "read", "{'action':'peek'}")).isEqualTo(RETRY);
  }

  @Test
  void aPacksRuleCanBeExtendedReplacedOrRemoved() {
    Guardrails guard =
        guard(
            """
            tools:
              write: {extends: native, fields: {content: {minLength: 1}}}
              read: {required: [uri]}
            packs: [{name: native, without: [edit]}]
            """);

    assertThat(outcome(guard, "write", "{'file_path':'a','content':'b'}")).isEqualTo(ALLOW);
    assertThat(outcome(guard, "write", "{'file_path':'a'}")).isEqualTo(RETRY);
    assertThat(guard.check(call("read", "{}").build()).missingFields()).containsExactly("uri");
    assertThat(outcome(guard, "edit", "{}")).isEqualTo(ALLOW);
  }

  @Test
  void aPacksActionCanBeGivenALevelOrMoreRules() throws IOException {
    write(
        "pack.yaml",
        "version: 1\ntools: {task: {actions: {add: {required: [title]}, drop: {required: [id]}}}}");
    Path file =
        write(
            "guard.yaml",
            """
            version: 1
            packs: [{name: team, file: pack.yaml}]
            tools:
              task:
                extends: team
                actions: {Add: {level: warning}, drop: {fields: {id: {type: integer}}}}
            """);
    Guardrails guard = GuardrailsConfig.read(file).build();

    assertThat(guard.check(call("task", "{'action':'add'}").build()).warnings())
        .singleElement()
        .asString()
        .contains("title");
    assertThat(
            Stream.of("", ",'id':'x'", ",'id':1")
                .map(id -> outcome(guard, "task", "{'action':'drop'" + id + "}")))
        .containsExactly(RETRY, RETRY, ALLOW);
  }

  @Test
  void aPackFileHoldsContracts() {
    ToolPack pack =
        GuardrailsConfig.parsePack(
            "team",
            """
            version: 1
            tools:
              pay: {required: [sum], contract: {idempotency: atMostOnce}}
              get_order: {contract: {risk: read}}
            """);

    assertThat(pack.schemas()).extracting(ToolSchema::name).containsExactly("pay");
    assertThat(pack.contracts()).extracting(ToolContract::name).containsExactly("pay", "get_order");
    assertThat(pack.contracts().get(0).idempotency())
        .contains(ToolContract.Idempotency.AT_MOST_ONCE);
  }

  @Test
  void aContractMayBeForAGlobOrComeFromAPackThatIsExtended() throws IOException {
    write(
        "pack.yaml",
        "version: 1\ntools: {peek: {required: [a], contract: {risk: read}}, list_orders: {contract: {risk: read}}}");
    Path file =
        write(
            "guard.yaml",
            """
            version: 1
            packs: [{name: team, file: pack.yaml}]
            tools:
              get_*: {contract: {risk: read}}
              peek: {extends: team, optional: [b]}
            policy: {readOnly: true}
            """);
    Guardrails guard = GuardrailsConfig.read(file).build();

    assertThat(
            Stream.of("get_order", "list_orders", "peek", "set_order")
                .map(tool -> outcome(guard, tool, "{'a':1}")))
        .containsExactly(ALLOW, ALLOW, ALLOW, DENY);
  }

  @Test
  void readsFilesInsideAJarAndWritesItsLogOnDisk() throws IOException {
    Path log = Path.of("").toAbsolutePath().relativize(folder).resolve("audit.jsonl");
    try (FileSystem jar =
        FileSystems.newFileSystem(folder.resolve("app.jar"), Map.of("create", "true"))) {
      Path inside = Files.createDirectory(jar.getPath("/classes"));
      Files.writeString(inside.resolve("tools.json"), "[{\"name\":\"a\"}]");
      Path file =
          Files.writeString(
              inside.resolve("guard.yaml"),
              "version: 1\ntoolFiles: [tools.json]\naudit: {file: '" + log + "'}");

      try (Guardrails guard = GuardrailsConfig.read(file).build()) {
        assertThat(outcome(guard, "b", "{}")).isEqualTo(RETRY);
      }
    }
    assertThat(log).content().hasLineCount(1);
  }

  @Test
  void readsFilesBesideTheConfiguration() throws IOException {
    write("offered.json", "[{\"name\":\"run\",\"parameters\":{}}]");
    write("inner.json", "[{\"name\":\"pay\",\"parameters\":{\"required\":[\"sum\"]}}]");
    Path file =
        write(
            "guard.yaml",
            """
            version: 1
            toolFiles: [offered.json]
            catalogFiles: [inner.json]
            tools:
              run: {carriesCalls: {nameField: tool, argumentsField: input}}
            """);
    Guardrails guard = GuardrailsConfig.read(file).build();

    assertThat(outcome(guard, "run", "{'tool':'pay','input':{'sum':1}}")).isEqualTo(ALLOW);
    assertThat(outcome(guard, "run", "{'tool':'pay','input':{}}")).isEqualTo(RETRY);
    assertThat(outcome(guard, "pay", "{'sum':1}")).isEqualTo(RETRY);
    assertThat(GuardrailsConfig.readTools(file).definitions())
        .extracting(ToolDefinition::name)
        .containsExactly("run", "pay");
  }

  @Test
  void keepsADefinitionThatAnEarlierOneShadowsForLint() throws IOException {
    write("tools.json", "[{\"name\":\"a\"},{\"name\":\"a\",\"description\":\"Again.\"}]");
    Path file = write("guard.yaml", "version: 1\ntoolFiles: [tools.json]");

    assertThat(GuardrailsConfig.readTools(file).shadowed()).hasSize(1);
  }

  @Test
  void aFaultInANamedFileGivesBothFiles() throws IOException {
    Path pack = write("pack.yaml", "version: 1\n\ntool: {}");
    Path file = write("guard.yaml", "version: 1\npacks: [{name: mine, file: pack.yaml}]");

    assertThatIOException()
        .isThrownBy(() -> GuardrailsConfig.read(file))
        .withMessage(
            "%s: line 2: %s: line 3: unknown key \"tool\"; did you mean \"tools\"?", file, pack);
  }

  @Test
  void writesTheAuditLogThatItNames() throws IOException {
    Path file =
        write(
            "guard.yaml",
            """
            version: 1
            tools: {t: {fields: {pin: {sensitive: true}}}}
            audit: {file: logs/audit.jsonl, includeValues: true, durable: true}
            """);

    try (Guardrails guard = GuardrailsConfig.read(file).build()) {
      guard.check(call("t", "{'city':'Oslo','pin':'zebra'}").build());
      assertThat(folder.resolve("logs/audit.jsonl"))
          .content()
          .contains("Oslo")
          .doesNotContain("zebra");
    }
  }

  @Test
  void offlineOpensNothingAndNeedsNoVariablesForIt() throws IOException {
    Path file =
        write("guard.yaml", "version: 1\naudit: {file: audit.jsonl}\nstateStore: ${NO_SUCH_URL}");

    try (Guardrails guard = GuardrailsConfig.readOffline(file).build()) {
      assertThat(outcome(guard, "t", "{}")).isEqualTo(ALLOW);
    }
    assertThat(folder.resolve("audit.jsonl")).doesNotExist();
  }

  @Test
  void anAuditLogThatCannotBeOpenedIsAFaultOfItsLine() throws IOException {
    Path file = write("guard.yaml", "version: 1\naudit:\n  file: guard.yaml/audit.jsonl");

    assertThatIOException()
        .isThrownBy(() -> GuardrailsConfig.read(file))
        .withMessageStartingWith(file + ": line 3: ")
        .withMessageContaining("audit.jsonl");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsAFileAsWindowsSavesIt(String charset) throws IOException {
    String text = "\uFEFF\r\nversion: 1\r\n\r\ntools:\r\n  t:\r\n    required: [größe]\r\n";
    Path file = Files.writeString(folder.resolve("guard.yaml"), text, Charset.forName(charset));

    assertThat(GuardrailsConfig.read(file).build().check(call("t", "{}").build()).missingFields())
        .containsExactly("größe");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
