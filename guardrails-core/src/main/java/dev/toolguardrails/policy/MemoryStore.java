package dev.toolguardrails.policy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Keeps each kind of state in a cache of its own, so that a flood of one cannot evict another. */
final class MemoryStore implements StateStore {
  private static final long BYTES_PER_KIND = 32L << 20;
  private static final int ENTRY_OVERHEAD = 240;

  private record Entry(String value, Duration timeToLive) {}

  private final Map<String, Cache<String, Entry>> kinds = new ConcurrentHashMap<>();
  private final InstantSource clock;

  MemoryStore(InstantSource clock) {
    this.clock = clock;
  }

  @Override
  public Optional<String> get(String key) {
    return Optional.ofNullable(kinds.get(kind(key)))
        .map(cache -> cache.getIfPresent(key))
        .map(Entry::value);
  }

  @Override
  public void update(String key, Duration timeToLive, UnaryOperator<@Nullable String> change) {
    kinds
        .computeIfAbsent(kind(key), kind -> newCache())
        .asMap()
        .compute(
            key,
            (same, old) -> {
              String next = change.apply(old == null ? null : old.value());
              return next == null ? null : new Entry(next, timeToLive);
            });
  }

  private Cache<String, Entry> newCache() {
    return Caffeine.newBuilder()
        .maximumWeight(BYTES_PER_KIND)
        .weigher(
            (String key, Entry entry) -> ENTRY_OVERHEAD + key.length() + entry.value().length())
        .expireAfter(Expiry.writing((String key, Entry entry) -> entry.timeToLive()))
        .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
        .executor(Runnable::run)
        .build();
  }

  private static String kind(String key) {
    return key.substring(0, Math.max(key.indexOf(':'), 0));
  }
}
