package dev.toolguardrails.composio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.toolguardrails.config.GuardrailsConfig;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolPack;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.regex.Pattern;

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
    private static final Pattern GOOGLE_APP = Pattern.compile("^(GMAIL|GOOGLE[A-Z]+)_");
    static final ToolPack PACK = read();

    /** A twin leads to a twin, since the user may have connected only that toolkit. */
    private static ToolPack withTwins(ToolPack pack) {
      List<Deprecation> all = new ArrayList<>(pack.deprecations());
      for (Deprecation old : pack.deprecations()) {
        if (GOOGLE_APP.matcher(old.name()).find()) {
          Deprecation twin = Deprecation.of(twin(old.name()), twin(old.replacement()));
          for (Map.Entry<String, String> field : old.renamedFields().entrySet()) {
            twin = twin.renaming(field.getKey(), field.getValue());
          }
          all.add(twin);
        }
      }
      return ToolPack.of(NAME, pack.schemas(), all).withContracts(pack.contracts());
    }

    private static String twin(String slug) {
      return GOOGLE_APP.matcher(slug).replaceFirst("GOOGLESUPER_");
    }

    private static ToolPack read() {
      try (InputStream data = ComposioPack.class.getResourceAsStream("pack.yaml")) {
        byte[] bytes = requireNonNull(data, "pack.yaml is missing from the jar").readAllBytes();
        return withTwins(GuardrailsConfig.parsePack(NAME, new String(bytes, UTF_8)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
