package dev.toolguardrails.execute;

import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tools of several sources as one set. Thread-safe. */
final class Sources {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedExecutor.class);

  /** What was on offer at one moment, so that a call runs where it was validated. */
  record Offer(List<ToolSet> parts, ToolSet tools, Map<String, ToolSource> owners) {
    /** The call with the tools it may name: all, or those of them that it brings. */
    ToolCall attachTo(ToolCall call) {
      ToolSource owner =
          tools
              .find(ToolNames.withoutLeaks(call.name()))
              .map(tool -> owners.get(tool.name()))
              .orElse(null);
      return call.toBuilder()
          .tools(call.tools().map(this::among).orElse(tools))
          .rewritable(true)
          .dropsAbsentNulls(call.dropsAbsentNulls() || (owner != null && owner.dropsAbsentNulls()))
          .build();
    }

    @SuppressWarnings("ReferenceEquality")
    private ToolSet among(ToolSet brought) {
      return brought == tools
          ? tools
          : ToolSet.of(
              brought.definitions().stream()
                  .flatMap(tool -> tools.get(tool.name()).stream())
                  .toList());
    }
  }

  private final List<ToolSource> sources;
  private volatile Offer latest;

  Sources(List<ToolSource> sources) {
    this.sources = List.copyOf(sources);
    latest = merge(Collections.nCopies(sources.size(), ToolSet.of()));
  }

  Offer offer() {
    Offer known = latest;
    List<ToolSet> parts = new ArrayList<>(sources.size());
    for (int i = 0; i < sources.size(); i++) {
      parts.add(toolsOf(sources.get(i), known.parts().get(i)));
    }
    if (parts.equals(known.parts())) {
      return known;
    }
    Offer changed = merge(parts);
    latest = changed;
    return changed;
  }

  /** Keeps the last list of a source that fails, so that its names cannot pass to another. */
  private static ToolSet toolsOf(ToolSource source, ToolSet last) {
    try {
      ToolSet now = source.tools();
      return now.definitions().equals(last.definitions()) ? last : now;
    } catch (RuntimeException e) {
      LOG.warn("{} could not list its tools; the last list stands", source, e);
      return last;
    }
  }

  private Offer merge(List<ToolSet> parts) {
    Map<String, ToolSource> owners = new HashMap<>();
    List<ToolDefinition> tools = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      for (ToolDefinition tool : parts.get(i).definitions()) {
        if (owners.putIfAbsent(tool.name(), sources.get(i)) == null) {
          tools.add(tool);
        } else {
          LOG.warn(
              "{} of {} is hidden by an earlier source's", Text.name(tool.name()), sources.get(i));
        }
      }
    }
    return new Offer(parts, ToolSet.of(tools), owners);
  }
}
