package dev.toolguardrails.examples.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The configurations that a page of the manual shows. */
final class YamlBlocks {
  private YamlBlocks() {}

  /** Saves the page's first YAML block that holds a text as a file in the folder. */
  static Path save(String page, String holding, Path folder) throws IOException {
    String block =
        Pattern.compile("```yaml\\R(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs", page)))
            .results()
            .map(match -> match.group(1))
            .filter(yaml -> yaml.contains(holding))
            .findFirst()
            .orElseThrow();
    return Files.writeString(folder.resolve("guardrails.yaml"), block);
  }
}
