package dev.toolguardrails.redis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a command to the server that holds its key. Thread-safe. Implementations use only what
 * every Jedis from 5.0 on has, since an application's BOM chooses the version.
 */
interface Transport {
  byte @Nullable [] get(byte[] key);

  @Nullable Object eval(byte[] script, List<byte[]> keys, List<byte[]> arguments);

  /** Finds out anew where the servers are. Called in the background, while they do not answer. */
  default void refresh() {}

  /** Releases what the store opened itself. */
  default void close() {}
}
