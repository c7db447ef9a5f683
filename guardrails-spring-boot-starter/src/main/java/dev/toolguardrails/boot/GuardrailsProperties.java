package dev.toolguardrails.boot;

import dev.toolguardrails.policy.Level;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code guardrails.*} properties. Rules belong in the configuration file.
 *
 * @param enabled Whether to guard tool calls.
 * @param config Location of the configuration file. By default guardrails.yaml or guardrails.yml in
 *     the working directory, or else on the class path, if there is one.
 * @param reload Whether to follow the configuration file as it changes.
 * @param level What happens to a call whose arguments are wrong. It replaces the file's global
 *     level, which is strict by default.
 * @param repair Whether to fix faults that have one reading, instead of blocking the call. It
 *     replaces the file's setting, which is off by default.
 */
@ConfigurationProperties("guardrails")
record GuardrailsProperties(
    @DefaultValue("true") boolean enabled,
    @Nullable String config,
    @DefaultValue("false") boolean reload,
    @Nullable Level level,
    @Nullable Boolean repair) {

  boolean shapeTheGuard() {
    return config != null || reload || level != null || repair != null;
  }
}
