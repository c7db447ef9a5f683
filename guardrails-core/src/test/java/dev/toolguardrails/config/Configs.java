package dev.toolguardrails.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import java.nio.file.Path;

/** Short ways to load a configuration and try calls on it. */
final class Configs {
  static final Path SAMPLE =
      Path.of("src/test/resources/dev/toolguardrails/config/version-1/guardrails.yaml");

  private Configs() {}

  /** The guard for a text that leaves out its version line. */
  static Guardrails guard(String yaml) {
    return GuardrailsConfig.parse("version: 1\n" + yaml).build();
  }

  /** The message for a whole text that is wrong. */
  static String fault(String text) {
    IllegalArgumentException thrown =
        catchThrowableOfType(IllegalArgumentException.class, () -> GuardrailsConfig.parse(text));
    assertThat(thrown).as("the fault of %s", text).isNotNull();
    return thrown.getMessage();
  }

  /** A call whose JSON is written with single quotes. */
  static ToolCall.Builder call(String tool, String arguments) {
    return ToolCall.named(tool).arguments(arguments.replace('\'', '"'));
  }

  static Outcome outcome(PreToolUseHook guard, String tool, String arguments) {
    return guard.check(call(tool, arguments).build()).outcome();
  }
}
