package dev.toolguardrails.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryStoreTest {
  @Test
  void aFullStoreForgetsTheOldestOfThatKindHoweverPopular() {
    StateStore store = StateStore.inMemory();
    String large = "x".repeat(10_000);
    store.update("other:v1:0", Duration.ofDays(1), old -> large);

    for (int i = 0; i < 5_000; i++) {
      String key = "claim:v1:" + i;
      store.update(key, Duration.ofDays(1), old -> large);
      IntStream.range(0, i < 3_000 ? 5 : 0).forEach(read -> store.get(key));
    }

    assertThat(store.get("claim:v1:0")).isEmpty();
    assertThat(IntStream.range(2_500, 5_000)).allMatch(i -> store.get("claim:v1:" + i).isPresent());
    assertThat(store.get("other:v1:0")).isPresent();
  }
}
