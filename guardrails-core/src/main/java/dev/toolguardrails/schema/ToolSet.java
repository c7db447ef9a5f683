package dev.toolguardrails.schema;

import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.TextFiles;
import dev.toolguardrails.internal.text.ToolNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The tools on offer to a model, in order. Of two with one name the first counts. Immutable and
 * thread-safe; keep and reuse one where you can, since name suggestions index it once.
 */
public final class ToolSet implements ToolCatalog {
  private final Map<String, ToolDefinition> byName;
  private final List<ToolDefinition> definitions;
  private final List<ToolDefinition> shadowed = new ArrayList<>(0);
  private final Map<String, List<ToolDefinition>> byKey = new HashMap<>();

  private ToolSet(Collection<ToolDefinition> tools) {
    Map<String, ToolDefinition> inOrder = new LinkedHashMap<>();
    for (ToolDefinition tool : tools) {
      if (inOrder.putIfAbsent(tool.name(), tool) == null) {
        byKey.computeIfAbsent(ToolNames.key(tool.name()), key -> new ArrayList<>(1)).add(tool);
      } else {
        shadowed.add(tool);
      }
    }
    definitions = List.copyOf(inOrder.values());
    byName = Map.copyOf(inOrder);
  }

  /** A set of these tools. */
  public static ToolSet of(ToolDefinition... tools) {
    return of(List.of(tools));
  }

  /** A set of these tools. */
  public static ToolSet of(Collection<ToolDefinition> tools) {
    return new ToolSet(tools);
  }

  /**
   * Reads a tool list in the shape of OpenAI, Anthropic, Gemini, MCP or Composio: an array, JSON
   * Lines, one tool, or a request, response or page that holds the list.
   *
   * @throws IllegalArgumentException naming the line or the tool that cannot be read
   */
  public static ToolSet parse(String json) {
    return of(ToolListReader.read(json));
  }

  /**
   * Reads a file as {@link #parse} does. It may be UTF-8 or UTF-16, with a byte-order mark.
   *
   * @throws IOException naming the file and the cause, if it is unreadable or no tool list
   */
  public static ToolSet read(Path file) throws IOException {
    try {
      return parse(TextFiles.read(file));
    } catch (IllegalArgumentException e) {
      throw new IOException(file + ": " + e.getMessage(), e);
    }
  }

  /** The tools, in order. */
  public List<ToolDefinition> definitions() {
    return definitions;
  }

  /** The definitions that do not count, since an earlier one has the same name. */
  public List<ToolDefinition> shadowed() {
    return Collections.unmodifiableList(shadowed);
  }

  /** The tool with exactly this name. */
  public Optional<ToolDefinition> get(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** The tool with this name, or else the only one that differs by letter case or MCP prefix. */
  @Override
  public Optional<ToolDefinition> find(String name) {
    return get(name)
        .or(
            () -> {
              List<ToolDefinition> matches =
                  byKey.getOrDefault(ToolNames.key(name), List.of()).stream()
                      .filter(tool -> couldShareServer(name, tool))
                      .toList();
              return matches.size() == 1 ? Optional.of(matches.get(0)) : Optional.empty();
            });
  }

  /** The same tool name on another server is another tool. */
  private static boolean couldShareServer(String name, ToolDefinition tool) {
    String asked = ToolNames.server(name);
    String actual = ToolNames.server(tool.name());
    return asked == null || actual == null || asked.equalsIgnoreCase(actual);
  }

  @Override
  public String toString() {
    return "ToolSet[" + Text.count(definitions.size(), "tool") + "]";
  }
}
