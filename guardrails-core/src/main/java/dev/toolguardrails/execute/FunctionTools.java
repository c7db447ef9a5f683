package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tools that are functions in this process. Immutable, and as thread-safe as its functions. */
public final class FunctionTools implements ToolSource {
  /** The code of one tool. It must be thread-safe. */
  @FunctionalInterface
  public interface Handler {
    /**
     * Runs the tool, on the terms of {@link ToolSource#run}.
     *
     * @return a {@link ToolOutput}, a string of text, null for no text, or any value to write as
     *     JSON
     */
    @Nullable Object run(ToolInvocation invocation) throws Exception;
  }

  private final ToolSet tools;
  private final Map<String, Handler> handlers;

  private FunctionTools(Builder builder) {
    tools = ToolSet.of(builder.tools);
    handlers = Map.copyOf(builder.handlers);
  }

  /** Starts a source with no tools. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public ToolSet tools() {
    return tools;
  }

  @Override
  public ToolOutput run(ToolInvocation invocation) throws Exception {
    Object value =
        requireNonNull(handlers.get(invocation.call().name()), "not a tool of this source")
            .run(invocation);
    if (value instanceof ToolOutput output) {
      return output;
    }
    return value == null || value instanceof CharSequence
        ? ToolOutput.ofText(Objects.toString(value, ""))
        : asJson(value);
  }

  /** The tool has had its effect by now, so its outcome is known whatever becomes of the value. */
  private static ToolOutput asJson(Object value) {
    try {
      return ToolOutput.ofJson(value);
    } catch (RuntimeException | StackOverflowError e) {
      throw new ToolException(ToolResult.Status.INVALID_OUTPUT, "it cannot be written as JSON")
          .causedBy(e);
    }
  }

  @Override
  public String toString() {
    return "FunctionTools[" + Text.count(handlers.size(), "tool") + "]";
  }

  /** Builds a {@link FunctionTools}. Not thread-safe. */
  public static final class Builder {
    private final List<ToolDefinition> tools = new ArrayList<>();
    private final Map<String, Handler> handlers = new HashMap<>();

    private Builder() {}

    /**
     * Adds a tool.
     *
     * @throws IllegalArgumentException if there already is one of that name
     */
    public Builder add(ToolDefinition tool, Handler handler) {
      Require.that(
          handlers.putIfAbsent(tool.name(), requireNonNull(handler, "handler")) == null,
          Text.name(tool.name()) + " already has a handler");
      tools.add(tool);
      return this;
    }

    /** Returns the source. */
    public FunctionTools build() {
      return new FunctionTools(this);
    }
  }
}
