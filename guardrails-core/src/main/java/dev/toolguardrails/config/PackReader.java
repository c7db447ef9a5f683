package dev.toolguardrails.config;

import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.Deprecation;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolPack;
import dev.toolguardrails.schema.ToolSchema;
import java.util.ArrayList;
import java.util.List;

/** Reads the list of packs that a configuration uses, and a pack that is written as a file. */
final class PackReader {
  private static final List<String> USE_KEYS = List.of("name", "file", "without");
  private static final List<String> FILE_KEYS = List.of("version", "tools", "deprecated");
  private static final List<String> TOOL_KEYS = RulesReader.plus(RulesReader.KEYS, "contract");
  private static final List<String> DEPRECATION_KEYS = List.of("replacement", "renamedFields");

  private PackReader() {}

  /** One item of {@code packs}. */
  static ToolPack use(Node item, Sources sources) {
    if (!item.isMapping()) {
      return named(item);
    }
    ToolPack pack = whole(item.withKeys(USE_KEYS), sources);
    Node without = item.find("without");
    for (Node tool : without == null ? List.<Node>of() : without.items()) {
      ToolPack larger = pack;
      pack = tool.map(name -> larger.without(name.text()));
    }
    return pack;
  }

  /**
   * A pack in the format of a configuration, which holds only rules, contracts and deprecations.
   */
  static ToolPack parse(String name, String text) {
    YamlReader.Document document = YamlReader.read(text);
    Node root = ConfigReader.versioned(document.root(), FILE_KEYS);
    List<ToolSchema> schemas = new ArrayList<>();
    List<ToolContract> contracts = new ArrayList<>();
    for (Node tool : ConfigReader.section(root, "tools")) {
      Node contract = tool.withKeys(TOOL_KEYS).find("contract");
      if (contract != null) {
        contracts.add(contract.map(terms -> contract(tool.key(), terms)));
      }
      if (contract == null || tool.entries().size() > 1) {
        tool.read(rules -> schemas.add(RulesReader.read(rules.key(), rules, null)));
      }
    }
    List<Deprecation> deprecations = new ArrayList<>();
    for (Node tool : ConfigReader.section(root, "deprecated")) {
      tool.read(old -> deprecations.add(deprecation(old)));
    }
    Slips.log("The pack " + Text.name(name), document.slips());
    return ToolPack.of(name, schemas, deprecations).withContracts(contracts);
  }

  /** One entry of {@code deprecated}. */
  static Deprecation deprecation(Node node) {
    if (!node.isMapping()) {
      return Deprecation.of(node.key(), node.text());
    }
    Deprecation deprecation =
        Deprecation.of(node.key(), node.withKeys(DEPRECATION_KEYS).get("replacement").text());
    Node renamed = node.find("renamedFields");
    for (Node field : renamed == null ? List.<Node>of() : renamed.entries()) {
      deprecation = deprecation.renaming(field.key(), field.text());
    }
    return deprecation;
  }

  /** Tried in a pack of its own, so that a refusal gets its line. */
  private static ToolContract contract(String tool, Node terms) {
    List<ToolContract> one = List.of(ContractReader.read(tool, terms));
    return ToolPack.of(tool, List.of(), List.of()).withContracts(one).contracts().get(0);
  }

  private static ToolPack whole(Node item, Sources sources) {
    Node name = item.get("name");
    Node file = item.find("file");
    return file == null ? named(name) : sources.parse(file, text -> parse(name.text(), text));
  }

  private static ToolPack named(Node name) {
    return name.map(known -> ToolPack.named(known.text()));
  }
}
