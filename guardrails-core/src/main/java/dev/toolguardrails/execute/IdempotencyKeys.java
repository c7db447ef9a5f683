package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a keyed job once, among all who share a store. The first to claim the key runs the tool, and
 * the others wait for its result. A claim that is never settled is an unknown outcome, not a free
 * key. Each claim names its owner, so a write that failed can be made again without harm to anyone
 * else's claim. Thread-safe.
 */
final class IdempotencyKeys {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedExecutor.class);

  // Results are a kind of their own, so that a bounded store drops them before it drops claims.
  private static final String CLAIM = "idempotency:v1:";
  private static final String RESULT = "result:v1:";
  private static final String RUNNING = "RUNNING";

  /** How long past its time-out a claim's owner has to settle it; it covers clock skew too. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  private static final long LONGEST_PAUSE_MILLIS = 100;

  /** Where a job's state is kept, and the hash of its arguments, secrets included. */
  record Entry(String id, String arguments) {}

  private final Duration retention;
  private final Function<ToolCall, String> scope;
  private final InstantSource clock;
  private final OverdueWrites overdue = new OverdueWrites();

  IdempotencyKeys(Duration retention, Function<ToolCall, String> scope, InstantSource clock) {
    this.retention = retention;
    this.scope = scope;
    this.clock = clock;
  }

  Entry entry(Job job) {
    ArrayNode identity =
        Json.array().add(job.call().name()).add(scope.apply(job.call())).add(job.key());
    String id = Json.hash(identity);
    // Salted with the key, which the store does not hold, against guessing a secret from its hash.
    return new Entry(id, Json.hash(identity.add(job.arguments())));
  }

  /** Refuses now, changing nothing, what {@link #once} would refuse. */
  void preview(Job job, StateStore store) throws Refusal {
    try {
      Entry entry = entry(job);
      Optional<JsonNode> claim = store.get(CLAIM + entry.id()).map(Json::parse);
      if (claim.isPresent() && !isFor(entry, claim.get())) {
        throw new Refusal(conflict(job));
      }
    } catch (RuntimeException e) {
      throw new Refusal(unreachable(job, e));
    }
  }

  Ending once(Job job, StateStore store, Supplier<Ending> run) {
    String owner = UUID.randomUUID().toString();
    Entry entry;
    try {
      entry = entry(job);
      Optional<Ending> earlier = claimOrAwait(job, store, entry, owner);
      if (earlier.isPresent()) {
        return earlier.get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return job.end(
          Status.OUTCOME_UNKNOWN,
          "it was cancelled while an earlier call with its key was running");
    } catch (RuntimeException e) {
      return unreachable(job, e);
    }
    Ending ending = run.get();
    Interrupts.deferDuring(() -> settle(job, store, entry, owner, ending));
    return ending;
  }

  static Ending conflict(Job job) {
    return job.end(
        Status.KEY_CONFLICT, "its idempotency key was already used with other arguments");
  }

  /** Empty once the key is this caller's. */
  private Optional<Ending> claimOrAwait(Job job, StateStore store, Entry entry, String owner)
      throws InterruptedException {
    Duration patience = patience(job);
    long since = System.nanoTime();
    for (long pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MILLIS)) {
      Optional<JsonNode> held =
          store
              .get(CLAIM + entry.id())
              .or(() -> tryClaim(job, store, entry, owner))
              .map(Json::parse);
      if (held.isEmpty()) {
        return Optional.empty();
      }
      JsonNode claim = held.get();
      if (overdue.makeNow(claim.path("owner").asText())) {
        continue;
      }
      if (!isFor(entry, claim)) {
        return Optional.of(conflict(job));
      }
      if (!claim.path("status").asText().equals(RUNNING)) {
        return Optional.of(
            recall(job, store, entry, Status.valueOf(claim.path("status").asText())).repeated());
      }
      if (clock.millis() > claim.path("deadline").asLong()
          || Duration.ofNanos(System.nanoTime() - since).compareTo(patience) > 0) {
        return Optional.of(
            job.end(Status.OUTCOME_UNKNOWN, "an earlier call with its key never reported back")
                .repeated());
      }
      Thread.sleep(pause);
    }
  }

  /** Returns the claim of another caller who was quicker. */
  private Optional<String> tryClaim(Job job, StateStore store, Entry entry, String owner) {
    long deadline = clock.instant().plus(patience(job)).toEpochMilli();
    String mine = Json.write(claim(entry, RUNNING).put("deadline", deadline).put("owner", owner));
    AtomicReference<@Nullable String> other = new AtomicReference<>();
    try {
      store.update(
          CLAIM + entry.id(),
          retention.plus(patience(job)),
          old -> {
            other.set(mine.equals(old) ? null : old);
            return old == null ? mine : old;
          });
    } catch (RuntimeException e) {
      // Perhaps only the answer was lost, and the claim stands for a tool that will not run.
      overdue.add(owner, () -> release(job, store, entry, owner));
      throw e;
    }
    return Optional.ofNullable(other.get());
  }

  private void settle(Job job, StateStore store, Entry entry, String owner, Ending ending) {
    Runnable write =
        ending.ran()
            ? () -> record(store, entry, owner, ending)
            : () -> release(job, store, entry, owner);
    try {
      write.run();
    } catch (RuntimeException e) {
      overdue.add(owner, write);
      LOG.warn(
          "The result of {} could not be stored yet; until it is, a repeat will find its outcome"
              + " unknown: {}",
          job.name(),
          e.toString());
    }
  }

  private void record(StateStore store, Entry entry, String owner, Ending ending) {
    String result =
        Json.write(
            requireNonNullElse(ending.output(), ToolOutput.ofText(ending.text())).toStored());
    store.update(RESULT + entry.id(), retention.plus(GRACE), old -> result);
    String settled = Json.write(claim(entry, ending.status().name()));
    store.update(
        CLAIM + entry.id(), retention, old -> old == null || isOwner(owner, old) ? settled : old);
  }

  private void release(Job job, StateStore store, Entry entry, String owner) {
    store.update(
        CLAIM + entry.id(),
        retention.plus(patience(job)),
        old -> old == null || isOwner(owner, old) ? null : old);
  }

  private static boolean isOwner(String owner, String claim) {
    return owner.equals(Json.parse(claim).path("owner").textValue());
  }

  private static Duration patience(Job job) {
    return job.timeout().plus(GRACE);
  }

  private static Ending recall(Job job, StateStore store, Entry entry, Status status) {
    String lost =
        job.name()
            + " already ran with this key and ended as "
            + status
            + "; its result is no longer kept.";
    ToolOutput output =
        store
            .get(RESULT + entry.id())
            .map(Json::parse)
            .map(ToolOutput::fromStored)
            .orElse(ToolOutput.ofText(lost));
    return status == Status.OK ? Ending.ok(output) : Ending.verbatim(status, output.text());
  }

  private static ObjectNode claim(Entry entry, String status) {
    return Json.object().put("status", status).put("arguments", entry.arguments());
  }

  private static boolean isFor(Entry entry, JsonNode claim) {
    return claim.required("arguments").asText().equals(entry.arguments());
  }

  private static Ending unreachable(Job job, RuntimeException failure) {
    LOG.warn(
        "{} did not run, since its idempotency key could not be looked up: {}",
        job.name(),
        failure.toString());
    return job.end(Status.UNAVAILABLE, "its idempotency key could not be looked up")
        .causedBy(failure);
  }
}
