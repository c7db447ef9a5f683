package dev.toolguardrails.redis;

import dev.toolguardrails.policy.StateStore;
import java.io.IOException;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

class ClusterContractTest extends StateStoreContract {
  private static LocalCluster servers;

  private final String prefix = UUID.randomUUID() + ":";

  @BeforeAll
  static void start() throws IOException {
    servers = new LocalCluster(60_000);
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @Override
  StateStore connect() {
    return RedisStateStore.builder(servers.address(30_000)).prefix(prefix).build();
  }
}
