package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.UserMessage;
import dev.toolguardrails.internal.json.Json;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Tells which run a request belongs to. A model is given no invocation, so a run is followed from
 * each turn that the guard let through to the request that brings the results. Thread-safe.
 */
final class Runs {
  private static final int REMEMBERED_TURNS = 50_000;
  private static final int MOST_ALIKE = 64;

  private static final Cache<AiMessage, String> BY_IDENTITY =
      Caffeine.newBuilder().weakKeys().build();

  /** For memories and graphs that copy their messages. The newest comes first. */
  private static final Cache<String, Deque<Candidate>> BY_CALLS =
      Caffeine.newBuilder()
          .maximumSize(REMEMBERED_TURNS)
          .expireAfterAccess(Duration.ofHours(1))
          .build();

  private record Candidate(String run, @Nullable Integer question) {}

  private Runs() {}

  /** The run that these messages continue, or a new one if the user spoke after the model. */
  static String of(List<ChatMessage> messages) {
    for (int i = messages.size() - 1; i >= 0 && !(messages.get(i) instanceof UserMessage); i--) {
      if (messages.get(i) instanceof AiMessage turn && turn.hasToolExecutionRequests()) {
        String run = BY_IDENTITY.getIfPresent(turn);
        run = run == null ? ofCopy(turn, question(messages)) : run;
        if (run != null) {
          return run;
        }
      }
    }
    return UUID.randomUUID().toString();
  }

  /** Notes that a run goes on with this answer to the messages. */
  static void continues(String run, List<ChatMessage> messages, AiMessage turn) {
    BY_IDENTITY.put(turn, run);
    Deque<Candidate> alike = BY_CALLS.get(fingerprint(turn), key -> new ArrayDeque<>(1));
    synchronized (alike) {
      alike.addFirst(new Candidate(run, question(messages)));
      if (alike.size() > MOST_ALIKE) {
        alike.removeLast();
      }
    }
  }

  /**
   * Where a provider gives no unique ids, turns can be alike in every way. Each copy then takes one
   * of their runs, and the last is left for a request that is sent again.
   */
  private static @Nullable String ofCopy(AiMessage turn, @Nullable Integer question) {
    Deque<Candidate> alike = BY_CALLS.getIfPresent(fingerprint(turn));
    if (alike == null) {
      return null;
    }
    synchronized (alike) {
      List<Candidate> fitting =
          alike.stream()
              .filter(one -> question == null || question.equals(one.question()))
              .toList();
      if (fitting.size() > 1) {
        alike.remove(fitting.get(0));
      }
      return fitting.isEmpty() ? null : fitting.get(0).run();
    }
  }

  /** A hash of what the user last said; null once a memory's window has dropped it. */
  private static @Nullable Integer question(List<ChatMessage> messages) {
    for (int i = messages.size() - 1; i >= 0; i--) {
      if (messages.get(i) instanceof UserMessage user) {
        return user.contents().hashCode();
      }
    }
    return null;
  }

  private static String fingerprint(AiMessage turn) {
    ArrayNode calls = Json.array();
    for (ToolExecutionRequest call : turn.toolExecutionRequests()) {
      calls.add(requireNonNullElse(call.id(), "")).add(call.name()).add(call.arguments());
    }
    return Json.hash(calls);
  }
}
