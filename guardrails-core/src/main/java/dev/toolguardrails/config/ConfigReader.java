package dev.toolguardrails.config;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.policy.Enforcement;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the top level of a configuration. */
final class ConfigReader {
  private static final int VERSION = 1;

  /** In the order they are read, so that a tool can extend a pack wherever the two stand. */
  private static final List<String> KEYS =
      List.of(
          "version",
          "options",
          "limits",
          "packs",
          "toolFiles",
          "catalogFiles",
          "tools",
          "deprecated",
          "enforcement",
          "policy",
          "audit",
          "stateStore");

  private final Guardrails.Builder guard = Guardrails.builder();
  private final Enforcement.Builder enforcement = Enforcement.builder();
  private final Map<String, ToolPack> packs = new HashMap<>();
  private final List<ToolDefinition> allDefinitions = new ArrayList<>();
  private final Trial trial = new Trial();
  private final Sources sources;

  private ConfigReader(Sources sources) {
    this.sources = sources;
  }

  static Configuration read(String text, Sources sources) {
    YamlReader.Document document = YamlReader.read(text);
    ConfigReader reader = new ConfigReader(sources);
    return new Configuration(
        reader.guard(document.root()), reader.allDefinitions, document, sources);
  }

  /** The root, once its version and then its keys are known: a later version has other keys. */
  static Node versioned(Node root, List<String> keys) {
    Node version = root.find("version");
    if (version == null) {
      throw root.error("the version is missing; start with \"version: " + VERSION + "\"");
    }
    if (version.integer() != VERSION) {
      throw version.error(
          "this release reads only version %d, not %d; change it, or upgrade the library"
              .formatted(VERSION, version.integer()));
    }
    return root.withKeys(keys);
  }

  /** The entries of a section that is keyed by tool name; none if it is absent. */
  static List<Node> section(Node root, String key) {
    Node section = root.find(key);
    return section == null ? List.of() : section.entriesInAnyCase();
  }

  private Guardrails.Builder guard(Node root) {
    versioned(root, KEYS);
    for (String key : KEYS) {
      Node section = root.find(key);
      if (section != null) {
        section.read(this::apply);
      }
    }
    trial.run();
    return guard.enforcement(enforcement.build());
  }

  private void apply(Node section) {
    switch (section.key()) {
      case "version" -> {}
      case "options" -> {
        OptionsReader.readOptions(section, guard);
        trial.add(section, builder -> OptionsReader.readOptions(section, builder));
      }
      case "limits" -> OptionsReader.readLimits(section, guard);
      case "packs" -> section.items().forEach(this::pack);
      case "toolFiles" -> {
        ToolSet offered = definitions(section);
        guard.tools(offered);
        trial.add(section, builder -> builder.tools(offered));
      }
      case "catalogFiles" -> guard.catalog(definitions(section));
      case "tools" -> {
        ToolReader tools = new ToolReader(guard, enforcement, packs, trial);
        section.entriesInAnyCase().forEach(tool -> tool.read(tools::read));
      }
      case "deprecated" -> section.entriesInAnyCase().forEach(old -> old.read(this::deprecation));
      case "enforcement" -> EnforcementReader.read(section, enforcement);
      case "policy" -> guard.policy(PolicyReader.read(section, sources));
      case "audit" -> AuditSettings.check(section);
      case "stateStore" -> section.text();
      default -> throw section.unhandled();
    }
  }

  private void pack(Node item) {
    ToolPack pack = PackReader.use(item, sources);
    if (packs.putIfAbsent(pack.name(), pack) != null) {
      throw item.error("the pack " + Text.name(pack.name()) + " is listed twice; remove one");
    }
    guard.pack(pack);
    // A shipped pack's rules are known to be sound, but its deprecations could close a circle.
    boolean fromFile = item.isMapping() && item.find("file") != null;
    ToolPack tried = fromFile ? pack : ToolPack.of(pack.name(), List.of(), pack.deprecations());
    trial.add(item, builder -> builder.pack(tried));
  }

  private void deprecation(Node node) {
    Deprecation deprecation = PackReader.deprecation(node);
    guard.deprecated(deprecation);
    trial.add(node, builder -> builder.deprecated(deprecation));
  }

  private ToolSet definitions(Node files) {
    if (files.items().isEmpty()) {
      throw files.error(files.key() + " is empty; list a file or remove it");
    }
    List<ToolDefinition> definitions = new ArrayList<>();
    for (Node file : files.items()) {
      ToolSet tools = sources.parse(file, ToolSet::parse);
      definitions.addAll(tools.definitions());
      definitions.addAll(tools.shadowed());
    }
    allDefinitions.addAll(definitions);
    return ToolSet.of(definitions);
  }
}
