package dev.toolguardrails.redis;

import dev.toolguardrails.policy.StateStore;

class MemoryContractTest extends StateStoreContract {
  private final StateStore store = StateStore.inMemory();

  @Override
  StateStore connect() {
    return store;
  }
}
