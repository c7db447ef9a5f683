package dev.toolguardrails.springai;

import dev.toolguardrails.schema.ToolSet;
import dev.toolguardrails.springai.internal.Binding;
import java.util.Map;

/** The tools that a round may call, and how each takes its arguments, by name. */
record Offer(ToolSet tools, Map<String, Binding> bindings) {

  /** The binding of the tool that a name means, even if its letter case is off. */
  Binding likelyBinding(String name) {
    return tools.find(name).map(tool -> bindings.get(tool.name())).orElse(Binding.NONE);
  }
}
