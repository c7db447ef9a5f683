package dev.toolguardrails.langchain4j;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.service.tool.ToolExecutor;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A round's executors by name, each behind the guard. {@link #get} has one for any name, because
 * LangChain4j's own path for an unknown name knows neither the invocation nor the tools on offer.
 */
final class RoundExecutors extends AbstractMap<String, ToolExecutor> {
  private final Map<String, ToolExecutor> stock;
  private final Checkpoint checkpoint;
  private final ToolExecutor unknown;
  private final boolean handlesArgumentErrors;

  RoundExecutors(
      Map<String, ToolExecutor> stock,
      Checkpoint checkpoint,
      @Nullable Function<ToolExecutionRequest, ToolExecutionResultMessage> usersStrategy,
      boolean handlesArgumentErrors) {
    this.handlesArgumentErrors = handlesArgumentErrors;
    this.stock = stock;
    this.checkpoint = checkpoint;
    this.unknown = new UnknownToolExecutor(checkpoint, usersStrategy);
  }

  @Override
  public ToolExecutor get(@Nullable Object name) {
    ToolExecutor executor = name == null ? null : stock.get(name);
    return executor == null
        ? unknown
        : new ServiceExecutor(
            new GuardedToolExecutor(executor, checkpoint), checkpoint, handlesArgumentErrors);
  }

  @Override
  public Set<Entry<String, ToolExecutor>> entrySet() {
    return stock.keySet().stream()
        .map(name -> Map.entry(name, get(name)))
        .collect(Collectors.toUnmodifiableSet());
  }
}
