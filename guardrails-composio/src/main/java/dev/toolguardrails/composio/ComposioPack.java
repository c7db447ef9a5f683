package dev.toolguardrails.composio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.schema.ToolPack;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ServiceLoader;

/**
 * Supplies the pack {@code composio}: rules for Composio's meta tools and common write tools,
 * checks of each call inside a batch, and renamed slugs. Get it with {@code
 * ToolPack.named("composio")}. Thread-safe.
 */
public final class ComposioPack implements ToolPack.Provider {
  private static final String NAME = "composio";

  /** For {@link ServiceLoader}. */
  public ComposioPack() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ToolPack pack() {
    return ReadOnce.PACK;
  }

  private static final class ReadOnce {
    static final ToolPack PACK = read();

    private static ToolPack read() {
      try (InputStream data = ComposioPack.class.getResourceAsStream("pack.yaml")) {
        byte[] bytes = requireNonNull(data, "pack.yaml is missing from the jar").readAllBytes();
        return GuardrailsConfig.parsePack(NAME, new String(bytes, UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
