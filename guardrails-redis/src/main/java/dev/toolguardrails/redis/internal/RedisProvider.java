package dev.toolguardrails.redis.internal;

import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.redis.RedisStateStore;
import java.net.URI;
import java.util.Optional;

/** Lets {@link StateStore#open} and configuration files name Redis. */
public final class RedisProvider implements StateStore.Provider {
  /** Called by the service loader. */
  public RedisProvider() {}

  @Override
  public Optional<StateStore> open(URI address) {
    return String.valueOf(address.getScheme()).matches("(?i)rediss?(-.*)?")
        ? Optional.of(RedisStateStore.builder(address).build())
        : Optional.empty();
  }
}
