package dev.toolguardrails.internal.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What was declared for tools by name, found by any spelling. Immutable and thread-safe. */
public final class ByName<T> {
  private final Map<String, T> exact;
  private final Map<String, T> respelt = new HashMap<>();

  /** The keys are names in lower case. */
  public ByName(Map<String, T> byFoldedName) {
    exact = new LinkedHashMap<>(byFoldedName);
    exact.forEach((name, value) -> respelt.putIfAbsent(ToolNames.respelt(name), value));
  }

  /** The entry for the tool's most exact spelling. */
  public @Nullable T first(ToolId tool) {
    List<T> all = all(tool);
    return all.isEmpty() ? null : all.get(0);
  }

  /** The entries for each spelling of the tool, the most exact first. */
  public List<T> all(ToolId tool) {
    if (exact.isEmpty()) {
      return List.of();
    }
    List<T> found = new ArrayList<>(1);
    for (String spelling : tool.spellings()) {
      T value = exact.get(spelling);
      // Only a host that adds a prefix respells a name; elsewhere a.b and a_b are two tools.
      if (value == null && tool.isPrefixed()) {
        value = respelt.get(spelling);
      }
      if (value != null) {
        found.add(value);
      }
    }
    return found;
  }

  public Collection<T> values() {
    return Collections.unmodifiableCollection(exact.values());
  }
}
