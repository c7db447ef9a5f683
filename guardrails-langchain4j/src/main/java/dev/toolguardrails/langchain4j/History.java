package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes past tool calls fit to send again. A blocked call stays in the history, where arguments
 * that are no JSON object, or a name that no tool could have, can spoil every later request.
 */
final class History {
  private static final int MAX_NAME_LENGTH = 64;
  private static final Pattern NOT_IN_NAMES = Pattern.compile("[^A-Za-z0-9_-]");

  private final List<ChatMessage> messages;
  private final List<ToolSpecification> offered;

  private History(ChatRequest request) {
    messages = request.messages();
    offered = requireNonNullElse(request.toolSpecifications(), List.of());
  }

  static ChatRequest sanitize(ChatRequest request) {
    History history = new History(request);
    List<ChatMessage> fit =
        IntStream.range(0, history.messages.size()).mapToObj(history::fitMessage).toList();
    return fit.equals(history.messages) ? request : Messages.request(fit, request.parameters());
  }

  private ChatMessage fitMessage(int index) {
    ChatMessage message = messages.get(index);
    if (message instanceof AiMessage turn && turn.hasToolExecutionRequests()) {
      List<ToolExecutionRequest> calls = turn.toolExecutionRequests();
      List<ToolExecutionRequest> fit =
          IntStream.range(0, calls.size())
              .mapToObj(i -> fitCall(calls.get(i), index + 1 + i))
              .toList();
      return fit.equals(calls) ? turn : Messages.withCalls(turn, fit);
    }
    if (message instanceof ToolExecutionResultMessage result && result.toolName() != null) {
      String name = fitName(result.toolName());
      return name.equals(result.toolName()) ? result : Messages.withName(result, name);
    }
    return message;
  }

  private ToolExecutionRequest fitCall(ToolExecutionRequest call, int resultIndex) {
    String arguments =
        isObject(call.arguments()) ? call.arguments() : repaired(call, resultIndex).orElse("{}");
    return Messages.call(call.id(), fitName(call.name()), arguments);
  }

  /** With {@code {}} beside a success, the model would learn that the tool needs no arguments. */
  private Optional<String> repaired(ToolExecutionRequest call, int resultIndex) {
    return Versions.RESULT_ATTRIBUTES
            && resultIndex < messages.size()
            && messages.get(resultIndex) instanceof ToolExecutionResultMessage result
            && Objects.equals(result.id(), call.id())
        ? RepairedArguments.in(result.attributes()).filter(History::isObject)
        : Optional.empty();
  }

  private String fitName(@Nullable String name) {
    if (name == null || name.isEmpty()) {
      return "unnamed";
    }
    String fit =
        NOT_IN_NAMES
            .matcher(name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH)))
            .replaceAll("_");
    return fit.equals(name) || offered.stream().anyMatch(tool -> name.equals(tool.name()))
        ? name
        : fit;
  }

  private static boolean isObject(@Nullable String arguments) {
    try {
      return arguments != null && Json.parse(arguments).isObject();
    } catch (JsonSyntaxException malformed) {
      return false;
    }
  }
}
