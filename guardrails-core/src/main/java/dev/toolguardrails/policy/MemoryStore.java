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
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Keeps each kind of state in a cache of its own, so that a flood of one cannot evict another. */
final class MemoryStore implements StateStore {
  private static final long BYTES_PER_KIND = 32L << 20;
  private static final int ENTRY_OVERHEAD = 240;

  /** A full cache drops one part in this many, which spreads the cost of finding the oldest. */
  private static final int PARTS = 8;

  private record Entry(String value, Duration timeToLive, long sequence) {}

  private final Map<String, Cache<String, Entry>> kinds = new ConcurrentHashMap<>();
  private final AtomicLong writes = new AtomicLong();
  private final InstantSource clock;

  MemoryStore(InstantSource clock) {
    this.clock = clock;
  }

  @Override
  public Optional<String> get(String key) {
    Cache<String, Entry> cache = kinds.get(kind(key));
    Entry entry = cache == null ? null : cache.getIfPresent(key);
    return entry == null ? Optional.empty() : Optional.of(entry.value);
  }

  @Override
  public void update(String key, Duration timeToLive, UnaryOperator<@Nullable String> change) {
    String kind = kind(key);
    Cache<String, Entry> cache = kinds.computeIfAbsent(kind, same -> newCache());
    cache
        .asMap()
        .compute(
            key,
            (same, old) -> {
              String next = change.apply(old == null ? null : old.value);
              return next == null ? null : new Entry(next, timeToLive, writes.incrementAndGet());
            });
    if (isFull(cache)) {
      dropOldest(kind, cache);
    }
  }

  @Override
  public boolean isShared() {
    return false;
  }

  /**
   * Caffeine only weighs the entries. Its own eviction favours old, popular ones over new ones, and
   * would forget the budget or idempotency key of a call that is still running.
   */
  private Cache<String, Entry> newCache() {
    return Caffeine.newBuilder()
        .maximumWeight(Long.MAX_VALUE)
        .weigher((String key, Entry entry) -> ENTRY_OVERHEAD + key.length() + entry.value.length())
        .expireAfter(new AfterWriting())
        .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
        .executor(Runnable::run)
        .build();
  }

  private synchronized void dropOldest(String kind, Cache<String, Entry> cache) {
    cache.cleanUp();
    while (isFull(cache)) {
      long[] sequences =
          cache.asMap().values().stream().mapToLong(Entry::sequence).sorted().toArray();
      long newestDropped = sequences.length == 0 ? 0 : sequences[sequences.length / PARTS];
      cache.asMap().values().removeIf(entry -> entry.sequence <= newestDropped);
      cache.cleanUp();
      LoggerFactory.getLogger(StateStore.class)
          .warn(
              "The in-memory store is full, and forgot its {} oldest {} records before their time",
              sequences.length / PARTS + 1,
              kind);
    }
  }

  private static boolean isFull(Cache<String, Entry> cache) {
    return cache.policy().eviction().orElseThrow().weightedSize().orElseThrow() > BYTES_PER_KIND;
  }

  private static String kind(String key) {
    return key.substring(0, Math.max(key.indexOf(':'), 0));
  }

  /** What {@code Expiry.writing} does, which Caffeine 3.1 lacks. */
  private static final class AfterWriting implements Expiry<String, Entry> {
    @Override
    public long expireAfterCreate(String key, Entry entry, long now) {
      return TimeUnit.NANOSECONDS.convert(entry.timeToLive);
    }

    @Override
    public long expireAfterUpdate(String key, Entry entry, long now, long left) {
      return expireAfterCreate(key, entry, now);
    }

    @Override
    public long expireAfterRead(String key, Entry entry, long now, long left) {
      return left;
    }
  }
}
