package dev.toolguardrails.policy;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Where budgets, idempotency records, loop counts and compliance are kept. Guards that share a
 * store share them. Implementations must be thread-safe, and throw a {@link RuntimeException} when
 * they cannot be reached: budgets and idempotency then fail closed, and validation goes on.
 *
 * <p>A key is {@code kind:version:id}, and a value is JSON text. Both are opaque to the store.
 */
public interface StateStore extends AutoCloseable {
  /** The value, unless it is absent or has expired. */
  Optional<String> get(String key);

  /**
   * Replaces a value atomically, and starts its time to live anew. An update that returns took
   * effect exactly once; one that throws took effect once or not at all.
   *
   * @param change gets the value, or null if there is none, and returns the next, or null to remove
   *     it. It may be called several times; the result of the last call is what was stored. If it
   *     throws, the exception is passed on, the value and its time to live stay as they were, and
   *     the store stays usable.
   */
  void update(String key, Duration timeToLive, UnaryOperator<@Nullable String> change);

  /** Whether other processes see this state, so that it outlives this one; true by default. */
  default boolean isShared() {
    return true;
  }

  /** Releases connections, if there are any. */
  @Override
  default void close() {}

  /**
   * A store for this process alone, the default. Each kind of state is bounded to about 32 MB,
   * beyond which the entries that changed longest ago are dropped, with a warning in the log.
   */
  static StateStore inMemory() {
    return inMemory(InstantSource.system());
  }

  /** Like {@link #inMemory()}, with entries expiring by the given clock. */
  static StateStore inMemory(InstantSource clock) {
    return new MemoryStore(requireNonNull(clock, "clock"));
  }

  /**
   * Opens a store by address, such as {@code redis://localhost:6379}.
   *
   * @throws IllegalArgumentException if no {@link Provider} on the class path knows the scheme
   */
  static StateStore open(URI address) {
    for (Provider provider : ServiceLoader.load(Provider.class)) {
      Optional<StateStore> store = provider.open(address);
      if (store.isPresent()) {
        return store.get();
      }
    }
    throw new IllegalArgumentException(
        "no state store for the scheme "
            + address.getScheme()
            + "; for Redis, add guardrails-redis to the class path");
  }

  /** Opens stores by address, for configuration files too. Found by {@link ServiceLoader}. */
  interface Provider {
    /** The store at the address, or empty if the scheme is not this provider's. */
    Optional<StateStore> open(URI address);
  }
}
