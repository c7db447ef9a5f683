package dev.toolguardrails.composio;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** What Composio has answered about the slugs that calls named. Thread-safe. */
final class LookUps {
  /** A toolkit can hold megabytes of definitions. */
  private static final int MOST_TOOLKITS = 32;

  private final LoadingCache<String, Fetcher.Answer> tools;
  private final LoadingCache<String, Fetcher.Answer> toolkits;

  LookUps(ComposioClient client, Fetcher fetcher, int cacheSize) {
    tools =
        Caffeine.newBuilder()
            .maximumSize(cacheSize)
            .executor(Runnable::run)
            .build(
                slug ->
                    fetcher.answer(slug, () -> ToolSet.of(client.tool(slug).stream().toList())));
    toolkits =
        Caffeine.newBuilder()
            .maximumSize(MOST_TOOLKITS)
            .executor(Runnable::run)
            .build(slug -> fetcher.answer("the toolkit " + slug, () -> guessed(client, slug)));
  }

  /** The definition of a slug, waiting for a first answer only if told to. */
  Optional<ToolDefinition> find(String slug, boolean wait) {
    for (String toolkit : Slugs.possibleToolkits(slug)) {
      Optional<ToolDefinition> listed =
          Optional.ofNullable(toolkits.getIfPresent(toolkit))
              .flatMap(Fetcher.Answer::known)
              .flatMap(all -> all.get(slug));
      if (listed.isPresent()) {
        return listed;
      }
    }
    Fetcher.Answer answer = tools.get(slug);
    return (wait ? answer.await() : answer.known()).flatMap(found -> found.find(slug));
  }

  boolean isCertainMiss(String slug) {
    return tools.get(slug).isCertainMiss();
  }

  /** The tools of a toolkit that may not exist; none if they cannot be had in time. */
  List<ToolDefinition> toolkit(String slug) {
    return toolkits.get(slug).awaitOnce().map(ToolSet::definitions).orElse(List.of());
  }

  private static ToolSet guessed(ComposioClient client, String toolkit) throws IOException {
    try {
      return client.toolkit(toolkit);
    } catch (RequestFailure e) {
      if (e.isNotFound()) {
        return ToolSet.of();
      }
      throw e;
    }
  }
}
