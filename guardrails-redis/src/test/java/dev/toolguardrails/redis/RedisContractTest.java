package dev.toolguardrails.redis;

import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

class RedisContractTest extends StateStoreContract {
  private static LocalRedis redis;

  private final String prefix = UUID.randomUUID() + ":";

  @BeforeAll
  static void start() throws IOException {
    redis = new LocalRedis();
  }

  @AfterAll
  static void stop() {
    redis.close();
  }

  @Override
  StateStore connect() {
    return RedisStateStore.builder(redis.address("")).prefix(prefix).build();
  }
}
