package dev.toolguardrails.config;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;

/**
 * Reads a guard's configuration from YAML or JSON. The result is a builder, to which you can add
 * what only code can say, such as an approver. To follow a file as it changes, see {@link
 * ReloadingGuardrails}. Thread-safe.
 *
 * <p>The format's JSON Schema is the resource {@code guardrails-config.schema.json} beside this
 * class.
 */
public final class GuardrailsConfig {
  private GuardrailsConfig() {}

  /**
   * Reads a file, and opens the audit log and the state store that it names; closing the guard
   * closes them. Relative paths in the file start from its folder. The file may be inside a jar;
   * its audit log then starts from the working directory.
   *
   * @throws IOException naming the file, the line and what to change, if the file is unreadable or
   *     wrong
   */
  public static Guardrails.Builder read(Path file) throws IOException {
    return load(file, Sources.beside(file, Map.of()), Configuration::open);
  }

  /**
   * Like {@link #read}, but leaves out the audit log and the state store, so that replaying or
   * testing calls adds no records and uses no shared budget.
   *
   * @throws IOException as {@link #read} does
   */
  public static Guardrails.Builder readOffline(Path file) throws IOException {
    return load(file, Sources.beside(file, Map.of()), Configuration::guard);
  }

  /**
   * The definitions in a configuration's {@code toolFiles} and {@code catalogFiles}, such as for
   * {@link Guardrails#lint}; empty if it names none.
   *
   * @throws IOException as {@link #read} does
   */
  public static ToolSet readTools(Path file) throws IOException {
    return ToolSet.of(load(file, Sources.beside(file, Map.of()), Configuration::definitions));
  }

  /**
   * Like {@link #read}, for text. Relative paths start from the working directory.
   *
   * @throws IllegalArgumentException naming the line and what to change, if the text is wrong
   */
  public static Guardrails.Builder parse(String text) {
    try {
      Configuration config = ConfigReader.read(text, Sources.beside(Path.of(""), Map.of()));
      Slips.log("The configuration", config.document().slips());
      return config.open();
    } catch (ConfigException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /**
   * Reads a pack: a configuration that holds only rules for arguments, contracts and deprecations.
   *
   * @throws IllegalArgumentException naming the line and what to change, if the text is wrong
   */
  public static ToolPack parsePack(String name, String text) {
    try {
      return PackReader.parse(name, text);
    } catch (ConfigException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  static <T> T load(Path file, Sources sources, Function<Configuration, T> use) throws IOException {
    try {
      Configuration config = ConfigReader.read(sources.read(file), sources);
      Slips.log(file.toString(), config.document().slips());
      return use.apply(config);
    } catch (ConfigException | IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }
}
