package dev.toolguardrails.examples.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The configurations that a page of the manual shows. */
final class YamlBlocks {
  private YamlBlocks() {}

  /** Saves the page's first YAML block that holds a text as a file in the folder. */
  static Path save(String page, String holding, Path folder) throws IOException {
    String block =
        Manual.blocks(Path.of("../docs", page), "yaml").stream()
            .filter(yaml -> yaml.contains(holding))
            .findFirst()
            .orElseThrow();
    return Files.writeString(folder.resolve("guardrails.yaml"), block);
  }
}
