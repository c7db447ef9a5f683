package dev.toolguardrails.internal.state;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads and changes one kind of JSON record in a store. */
final class Records {
  private static final int LONGEST_PLAIN_ID = 64;

  private final StateStore store;
  private final String prefix;

  /** The version is part of the key, so that a release never reads a format it does not know. */
  Records(StateStore store, String kind, int version) {
    this.store = store;
    this.prefix = kind + ":v" + version + ":";
  }

  boolean has(String id) {
    return store.get(key(id)).isPresent();
  }

  /** Changes a record atomically and returns what the change does. An empty record is removed. */
  <T> T update(String id, Duration timeToLive, Function<ObjectNode, T> change) {
    AtomicReference<T> result = new AtomicReference<>();
    store.update(
        key(id),
        timeToLive,
        stored -> {
          ObjectNode record = parse(stored);
          result.set(change.apply(record));
          return record.isEmpty() ? null : Json.write(record);
        });
    return requireNonNull(result.get());
  }

  /** The record as it is now; empty if there is none. */
  ObjectNode read(String id) {
    return parse(store.get(key(id)).orElse(null));
  }

  /**
   * Like {@link #update}, for a change that may refuse. Then nothing is written, so that the record
   * does not live any longer.
   */
  <T> Optional<T> updateUnlessRefused(
      String id, Duration timeToLive, Function<ObjectNode, Optional<T>> change) {
    AtomicReference<Optional<T>> refusal = new AtomicReference<>(Optional.empty());
    try {
      return update(
          id,
          timeToLive,
          record -> {
            refusal.set(change.apply(record));
            if (requireNonNull(refusal.get()).isPresent()) {
              throw new CancellationException();
            }
            return Optional.empty();
          });
    } catch (RuntimeException e) {
      // A store of the user's may have wrapped the exception.
      return Optional.of(requireNonNull(refusal.get()).orElseThrow(() -> e));
    }
  }

  /** Text of bounded length that stands for an id. A hash is longer than any id left as it is. */
  static String bounded(String id) {
    return id.length() <= LONGEST_PLAIN_ID ? id : "#" + Json.hash(TextNode.valueOf(id));
  }

  /** The object under a key of a record, which is added if need be. */
  static ObjectNode child(ObjectNode record, String key) {
    return record.get(key) instanceof ObjectNode known ? known : record.putObject(key);
  }

  private static ObjectNode parse(@Nullable String stored) {
    return stored == null ? Json.object() : (ObjectNode) Json.parse(stored);
  }

  private String key(String id) {
    return prefix + bounded(id);
  }
}
