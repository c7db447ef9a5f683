package dev.toolguardrails.composio;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.schema.ToolCatalog;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Composio's definitions of the tools that a model calls inside a batch, for {@code
 * Guardrails.Builder.catalog}. Thread-safe, and it needs no closing: its threads are daemons that
 * end when idle.
 *
 * <p>Definitions are refreshed in the background. In an outage the last good ones stay in use; for
 * a tool with none, the guard has only its curated rules. Each failure is logged as a warning.
 */
public final class ComposioCatalog implements ToolCatalog {
  private static final Logger LOG = LoggerFactory.getLogger(ComposioCatalog.class);
  private static final int THREADS = 4;

  private final ComposioClient client;
  private final List<Fetcher.Answer> lists = new ArrayList<>();
  private final ToolSet saved;
  private final Map<String, Fetcher.Answer> toolkits = new HashMap<>();
  private final @Nullable LookUps lookUps;

  private ComposioCatalog(Builder builder) {
    client = builder.client;
    saved = ToolSet.of(builder.saved);
    Fetcher fetcher =
        new Fetcher(
            new Fetcher.Times(builder.refreshAfter, builder.retryMissAfter, builder.lookUpTimeout),
            builder.clock,
            builder.executor == null ? daemons() : builder.executor);
    for (String toolkit : builder.toolkits) {
      Fetcher.Answer list = fetcher.answer("the toolkit " + toolkit, () -> toolkit(toolkit));
      lists.add(list);
      toolkits.put(toolkit, list);
    }
    if (!builder.slugs.isEmpty()) {
      List<String> slugs = List.copyOf(builder.slugs);
      lists.add(fetcher.answer(Text.count(slugs.size(), "tool"), () -> listed(slugs)));
    }
    lookUps = builder.onDemand ? new LookUps(client, fetcher, builder.cacheSize) : null;
  }

  /** Starts a catalogue that holds nothing. */
  public static Builder builder(ComposioClient client) {
    return new Builder(client);
  }

  /**
   * Finds a slug in any letter case and behind an MCP prefix: in the toolkits and slugs that were
   * listed, then by a look-up if those are on, then among the saved definitions.
   */
  @Override
  public Optional<ToolDefinition> find(String name) {
    for (Fetcher.Answer list : lists) {
      Optional<ToolDefinition> listed = list.known().flatMap(tools -> tools.find(name));
      if (listed.isPresent()) {
        return listed;
      }
    }
    Optional<ToolDefinition> fallback = saved.find(name);
    String slug = ToolNames.withoutServer(name);
    if (lookUps == null || !Slugs.isSlug(slug)) {
      return fallback;
    }
    return lookUps.find(Slugs.tool(slug), fallback.isEmpty()).or(() -> fallback);
  }

  /**
   * The tools of a slug's toolkit, if look-ups are on and Composio has lately answered that it does
   * not know the slug. A name that is not in capitals may be a tool of your own, so it counts only
   * if it has no MCP prefix and starts with a toolkit's name.
   */
  @Override
  public Optional<ToolSet> alternatives(String name) {
    String written = ToolNames.withoutServer(name);
    if (lookUps == null || !Slugs.isSlug(written)) {
      return Optional.empty();
    }
    String slug = Slugs.tool(written);
    boolean inCapitals = slug.equals(written);
    if (Slugs.possibleToolkits(slug).isEmpty()
        || Slugs.isUnlisted(slug)
        || (!inCapitals && !written.equals(name))
        || find(name).isPresent()
        || !lookUps.isCertainMiss(slug)) {
      return Optional.empty();
    }
    List<ToolDefinition> related = sameToolkit(slug, lookUps);
    if (related.isEmpty() && !inCapitals) {
      return Optional.empty();
    }
    return Optional.of(
        ToolSet.of(
            (related.isEmpty() ? loaded() : related.stream())
                .filter(tool -> !tool.isDeprecated())
                .toList()));
  }

  private List<ToolDefinition> sameToolkit(String slug, LookUps others) {
    List<ToolDefinition> found = new ArrayList<>();
    for (String toolkit : Slugs.possibleToolkits(slug)) {
      String start = Slugs.tool(toolkit) + "_";
      // GMAIL_SEND_EMAIL shows that gmail_send is no toolkit.
      if (found.stream().noneMatch(tool -> tool.name().startsWith(start))) {
        Fetcher.Answer listed = toolkits.get(toolkit);
        found.addAll(listed == null ? others.toolkit(toolkit) : definitions(listed));
      }
    }
    return found;
  }

  private Stream<ToolDefinition> loaded() {
    return Stream.concat(
        lists.stream().flatMap(list -> definitions(list).stream()), saved.definitions().stream());
  }

  private static List<ToolDefinition> definitions(Fetcher.Answer list) {
    return list.known().map(ToolSet::definitions).orElse(List.of());
  }

  private ToolSet toolkit(String slug) throws IOException {
    ToolSet tools = client.toolkit(slug);
    if (tools.definitions().isEmpty()) {
      LOG.warn("Composio lists no tools for the toolkit {}; check its slug and version", slug);
    }
    return tools;
  }

  private ToolSet listed(List<String> slugs) throws IOException {
    ToolSet tools = client.tools(slugs);
    List<String> unknown = slugs.stream().filter(slug -> tools.find(slug).isEmpty()).toList();
    if (!unknown.isEmpty()) {
      LOG.warn("Composio does not know the tools {}", unknown);
    }
    return tools;
  }

  private static Executor daemons() {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            THREADS,
            THREADS,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread thread = new Thread(task, "guardrails-composio");
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /**
   * Builds a {@link ComposioCatalog}. Each method throws {@link IllegalArgumentException} for a
   * value that makes no sense. Not thread-safe.
   */
  public static final class Builder {
    private static final Duration LONGEST_KEPT = Duration.ofDays(365_000);

    private final ComposioClient client;
    private final Set<String> toolkits = new LinkedHashSet<>();
    private final Set<String> slugs = new LinkedHashSet<>();
    private final List<ToolDefinition> saved = new ArrayList<>();
    private boolean onDemand;
    private int cacheSize = 2_000;
    private Duration lookUpTimeout = Duration.ofSeconds(5);
    private Duration refreshAfter = Duration.ofHours(1);
    private Duration retryMissAfter = Duration.ofMinutes(5);
    private InstantSource clock = InstantSource.system();
    private @Nullable Executor executor;

    private Builder(ComposioClient client) {
      this.client = requireNonNull(client, "client");
    }

    /** Adds every tool of these toolkits, such as {@code gmail}. */
    public Builder toolkits(String... toolkitSlugs) {
      Stream.of(toolkitSlugs).map(Slugs::toolkit).forEach(toolkits::add);
      return this;
    }

    /** Adds these tools, such as {@code GMAIL_SEND_EMAIL}. */
    public Builder tools(String... toolSlugs) {
      Stream.of(toolSlugs).map(Slugs::tool).forEach(slugs::add);
      return this;
    }

    /** Adds definitions, such as from {@link ToolSet#read}, for when Composio has given none. */
    public Builder saved(ToolSet definitions) {
      saved.addAll(definitions.definitions());
      return this;
    }

    /**
     * Asks Composio for each slug when a call first names it, so that one it does not know is
     * blocked; off by default, since it puts a request in the path of a check, and sends Composio
     * names that a model wrote.
     */
    public Builder lookUpOnDemand() {
      onDemand = true;
      return this;
    }

    /**
     * Sets how long a check waits for a look-up; 5 seconds by default. A later answer is kept for
     * the next call.
     */
    public Builder lookUpTimeout(Duration longest) {
      lookUpTimeout = Require.positive(longest, "lookUpTimeout");
      return this;
    }

    /** Sets how many look-ups are kept, misses included; 2,000 by default. */
    public Builder cacheSize(int slugCount) {
      cacheSize = Require.atLeast(slugCount, 1, "cacheSize");
      return this;
    }

    /** Sets the age at which using a definition starts its refresh; 1 hour by default. */
    public Builder refreshAfter(Duration age) {
      refreshAfter = age(age, "refreshAfter");
      return this;
    }

    /** Sets how long it is remembered that a slug is unknown; 5 minutes by default. */
    public Builder retryMissAfter(Duration age) {
      retryMissAfter = age(age, "retryMissAfter");
      return this;
    }

    /** Lets a test own time and run refreshes itself. */
    Builder scheduling(InstantSource testClock, Executor testExecutor) {
      clock = testClock;
      executor = testExecutor;
      return this;
    }

    /**
     * Loads the toolkits and tools, and returns the catalogue. What cannot be loaded now is logged
     * and tried again later; to fail instead, use {@link ComposioClient} directly.
     */
    public ComposioCatalog build() {
      ComposioCatalog catalog = new ComposioCatalog(this);
      catalog.lists.forEach(Fetcher.Answer::load);
      return catalog;
    }

    /** An age such as "forever" would overflow when it is added to the time. */
    private static Duration age(Duration age, String name) {
      return Collections.min(List.of(Require.positive(age, name), LONGEST_KEPT));
    }
  }
}
