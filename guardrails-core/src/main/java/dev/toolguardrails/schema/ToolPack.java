package dev.toolguardrails.schema;

import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/**
 * Ready-made rules and deprecations for a family of tools. Immutable and thread-safe.
 *
 * <p>A pack is written without sight of your tools, so its rule for a tool is skipped, and
 * reported, when the tool on offer does not declare a field that the rule requires.
 */
public final class ToolPack {
  private final String name;
  private final List<ToolSchema> schemas;
  private final List<Deprecation> deprecations;
  private final List<ToolContract> contracts;

  private ToolPack(
      String name,
      List<ToolSchema> schemas,
      List<Deprecation> deprecations,
      List<ToolContract> contracts) {
    this.contracts = List.copyOf(contracts);
    this.name = Require.text(name, "name");
    this.schemas = List.copyOf(schemas);
    this.deprecations = List.copyOf(deprecations);
  }

  /** A pack of these rules and deprecations. */
  public static ToolPack of(String name, List<ToolSchema> schemas, List<Deprecation> deprecations) {
    return new ToolPack(name, schemas, deprecations, List.of());
  }

  /** The pack {@code native}: write, read, edit, list_directory, and two older names. */
  public static ToolPack nativeTools() {
    return NativePack.create();
  }

  /**
   * The pack with this name: {@code native}, or one that a {@link Provider} supplies.
   *
   * @throws IllegalArgumentException listing the packs there are, if none has the name
   */
  public static ToolPack named(String name) {
    if (name.equals(NativePack.NAME)) {
      return nativeTools();
    }
    List<String> known = new ArrayList<>(List.of(NativePack.NAME));
    for (Provider provider : ServiceLoader.load(Provider.class)) {
      if (provider.name().equals(name)) {
        return provider.pack();
      }
      known.add(provider.name());
    }
    throw new IllegalArgumentException(
        "no pack is named "
            + Text.quote(name, 60)
            + "; the class path has: "
            + String.join(", ", known));
  }

  /** The pack's name. */
  public String name() {
    return name;
  }

  /** Its rules, one for each tool. */
  public List<ToolSchema> schemas() {
    return schemas;
  }

  /** Its deprecations. */
  public List<Deprecation> deprecations() {
    return deprecations;
  }

  /** Its contracts. */
  public List<ToolContract> contracts() {
    return contracts;
  }

  /**
   * A copy with these contracts. One counts for a tool where the pack's rule for it does, and after
   * any contract of your own.
   *
   * @throws IllegalArgumentException if a name is a glob, which could reach tools of any kind
   */
  public ToolPack withContracts(List<ToolContract> declared) {
    for (ToolContract contract : declared) {
      Require.that(
          !new Glob(contract.name()).hasWildcard(),
          "a pack's contract must name one tool, but has the glob " + contract.name());
    }
    return new ToolPack(name, schemas, deprecations, declared);
  }

  /**
   * The rule for a tool, to change with {@link ToolSchema#toBuilder()}.
   *
   * @throws IllegalArgumentException if the pack has none
   */
  public ToolSchema schema(String tool) {
    return schemas.stream()
        .filter(schema -> schema.name().equalsIgnoreCase(tool))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("the " + name + " pack has no rule for " + tool));
  }

  /**
   * A copy without the rule, the deprecation and the contract for a tool.
   *
   * @throws IllegalArgumentException if the pack has none of them
   */
  public ToolPack without(String tool) {
    ToolPack rest =
        new ToolPack(
            name,
            schemas.stream().filter(schema -> !schema.name().equalsIgnoreCase(tool)).toList(),
            deprecations.stream().filter(old -> !old.name().equalsIgnoreCase(tool)).toList(),
            contracts.stream()
                .filter(contract -> !contract.name().equalsIgnoreCase(tool))
                .toList());
    Require.that(
        rest.schemas.size() < schemas.size()
            || rest.deprecations.size() < deprecations.size()
            || rest.contracts.size() < contracts.size(),
        "the " + name + " pack has no rule for " + tool);
    return rest;
  }

  /** Makes a pack known by name, to configuration files too. Found by {@link ServiceLoader}. */
  public interface Provider {
    /** The pack's name. */
    String name();

    /** The pack. */
    ToolPack pack();
  }
}
