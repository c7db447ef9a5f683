package dev.toolguardrails.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes more definitions than a corpus has. */
final class Definitions {
  private Definitions() {}

  /**
   * Repeats the definitions up to a count. Each has a name and a schema text of its own, so that no
   * cache can share anything between two.
   */
  static Stream<ToolDefinition> distinct(List<ToolDefinition> real, int count) {
    Map<String, Integer> uses = new HashMap<>();
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              ToolDefinition tool = real.get(i % real.size());
              int use = uses.merge(tool.name().toLowerCase(Locale.ROOT), 1, Integer::sum);
              ObjectNode schema = (ObjectNode) ValidCalls.parse(tool.inputSchema());
              return ToolDefinition.named(use == 1 ? tool.name() : "app" + use + "_" + tool.name())
                  .description(tool.description() + " " + i)
                  .inputSchema(schema.put("$comment", "copy " + i).toString())
                  .build();
            });
  }
}
