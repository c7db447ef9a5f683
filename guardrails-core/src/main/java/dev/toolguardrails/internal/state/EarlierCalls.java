package dev.toolguardrails.internal.state;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;

/** Remembers the allowed calls that a later one may need, by a hash alone. Thread-safe. */
public final class EarlierCalls {
  private static final Duration TIME_TO_LIVE = Duration.ofDays(1);

  /** That a run has called a tool, and with which value in a field, if that matters. */
  public record Fact(String run, String tool, String field, JsonNode value) {
    /** The same for equal facts, and for no others. */
    public String id() {
      return Json.hash(Json.array().add(run).add(tool).add(field).add(value));
    }
  }

  private final Records facts;

  public EarlierCalls(StateStore store) {
    facts = new Records(store, "order", 1);
  }

  public void add(Fact fact) {
    facts.update(fact.id(), TIME_TO_LIVE, record -> record.put("called", true));
  }

  public boolean has(Fact fact) {
    return facts.has(fact.id());
  }
}
