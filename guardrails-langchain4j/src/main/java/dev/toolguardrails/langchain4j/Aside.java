package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ChatMessageDeserializer;
import dev.langchain4j.data.message.ChatMessageSerializer;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.toolguardrails.internal.json.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the guard and the model said behind the framework's back, and the model must still know in
 * later requests. It travels in an attribute of the turn that the framework does get, so it lasts
 * as long as chat memory keeps that turn, and can reach no other conversation.
 *
 * @param before earlier turns that were denied or await approval, each with its answers
 * @param warnings for each call of the turn, the advice that belongs beside its result
 */
record Aside(List<ChatMessage> before, List<List<String>> warnings) {
  private static final Logger LOG = LoggerFactory.getLogger(Aside.class);
  private static final String ATTRIBUTE = "toolguardrails.v1.aside";
  private static final Aside NONE = new Aside(List.of(), List.of());

  /** Stands in for the attribute on versions whose turns have none. */
  private static final Cache<AiMessage, Aside> BY_IDENTITY =
      Caffeine.newBuilder().weakKeys().build();

  /** The turn's aside, which is empty if it has none. */
  static Aside of(AiMessage turn) {
    if (!Versions.TURN_ATTRIBUTES) {
      return requireNonNullElse(BY_IDENTITY.getIfPresent(turn), NONE);
    }
    return turn.attributes().get(ATTRIBUTE) instanceof String json ? read(json) : NONE;
  }

  /** The conversation as the model had it, with every aside put in its place. */
  static List<ChatMessage> unfold(List<ChatMessage> messages) {
    List<ChatMessage> unfolded = new ArrayList<>(messages.size());
    Aside aside = NONE;
    List<ToolExecutionRequest> calls = List.of();
    int results = 0;
    for (ChatMessage message : messages) {
      if (message instanceof AiMessage turn) {
        aside = of(turn);
        calls = turn.toolExecutionRequests();
        results = 0;
        unfolded.addAll(aside.before);
        unfolded.add(aside.isEmpty() ? turn : NONE.attachTo(turn));
      } else if (message instanceof ToolExecutionResultMessage result) {
        List<String> advice = aside.warningsAt(position(result, results++, calls));
        unfolded.add(advice.isEmpty() ? result : Messages.withWarnings(result, advice));
      } else {
        unfolded.add(message);
      }
    }
    return unfolded;
  }

  boolean isEmpty() {
    return before.isEmpty() && warnings.stream().allMatch(List::isEmpty);
  }

  /** This aside and that of a guard nearer to the model. */
  Aside and(Aside inner) {
    return new Aside(
        Stream.concat(before.stream(), inner.before.stream()).toList(),
        IntStream.range(0, warnings.size())
            .mapToObj(
                i ->
                    Stream.concat(inner.warningsAt(i).stream(), warningsAt(i).stream())
                        .distinct()
                        .toList())
            .toList());
  }

  /** A new turn that has this aside in place of its own. */
  AiMessage attachTo(AiMessage turn) {
    AiMessage.Builder copy = Messages.copy(turn);
    if (!Versions.TURN_ATTRIBUTES) {
      AiMessage plain = copy.build();
      if (!isEmpty()) {
        BY_IDENTITY.put(plain, this);
      }
      return plain;
    }
    Map<String, Object> attributes = new LinkedHashMap<>(turn.attributes());
    attributes.compute(ATTRIBUTE, (key, earlier) -> isEmpty() ? null : write());
    return copy.attributes(attributes).build();
  }

  private List<String> warningsAt(int position) {
    return position >= 0 && position < warnings.size() ? warnings.get(position) : List.of();
  }

  /** Results mostly come in the order of the calls, and not every provider gives ids. */
  private static int position(
      ToolExecutionResultMessage result, int number, List<ToolExecutionRequest> calls) {
    return number < calls.size() && Objects.equals(calls.get(number).id(), result.id())
        ? number
        : calls.stream().map(ToolExecutionRequest::id).toList().indexOf(result.id());
  }

  private @Nullable String write() {
    try {
      ObjectNode json = Json.object().put("before", ChatMessageSerializer.messagesToJson(before));
      ArrayNode byCall = json.putArray("warnings");
      warnings.forEach(lines -> lines.forEach(byCall.addArray()::add));
      return Json.write(json);
    } catch (RuntimeException e) {
      LOG.warn("The model will forget a refused call: {}", e.getClass().getName());
      return null;
    }
  }

  private static Aside read(String text) {
    try {
      JsonNode json = Json.parse(text);
      return new Aside(
          List.copyOf(ChatMessageDeserializer.messagesFromJson(json.path("before").asText())),
          Json.values(json.path("warnings")).map(Json::strings).toList());
    } catch (RuntimeException e) {
      // The exception's message may quote arguments.
      LOG.warn("Ignored an unreadable {} attribute: {}", ATTRIBUTE, e.getClass().getName());
      return NONE;
    }
  }
}
