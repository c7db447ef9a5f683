package dev.toolguardrails.langchain4j;

import static java.util.stream.Collectors.joining;

import dev.langchain4j.agent.tool.ToolExecutionRequest;
import dev.langchain4j.data.message.AiMessage;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.Content;
import dev.langchain4j.data.message.TextContent;
import dev.langchain4j.data.message.ToolExecutionResultMessage;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import dev.toolguardrails.hook.Decision;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes and copies messages in ways that lose nothing on any version of LangChain4j. */
final class Messages {
  private Messages() {}

  static ToolExecutionRequest call(@Nullable String id, String name, String arguments) {
    return ToolExecutionRequest.builder().id(id).name(name).arguments(arguments).build();
  }

  /** A new turn with these calls, and the text, thinking and attributes of the old. */
  static AiMessage withCalls(AiMessage turn, List<ToolExecutionRequest> calls) {
    return copy(turn).toolExecutionRequests(calls).build();
  }

  static AiMessage.Builder copy(AiMessage turn) {
    AiMessage.Builder copy =
        AiMessage.builder().text(turn.text()).toolExecutionRequests(turn.toolExecutionRequests());
    return Versions.TURN_ATTRIBUTES
        ? copy.thinking(turn.thinking()).attributes(turn.attributes())
        : copy;
  }

  /** The tool result that answers a blocked call. */
  static ToolExecutionResultMessage refusal(@Nullable String id, String name, Decision decision) {
    return Versions.RESULT_ERRORS
        ? ToolExecutionResultMessage.builder()
            .id(id)
            .toolName(name)
            .text(decision.systemMessage())
            .isError(true)
            .build()
        : ToolExecutionResultMessage.from(id, name, decision.systemMessage());
  }

  static ToolExecutionResultMessage withName(ToolExecutionResultMessage result, String name) {
    return Versions.RESULT_CONTENTS
        ? emptied(result).toolName(name).contents(result.contents()).build()
        : rewritten(result, name, result.text());
  }

  /** The result with the warnings that it does not hold yet. */
  static ToolExecutionResultMessage withWarnings(
      ToolExecutionResultMessage result, List<String> warnings) {
    return Versions.RESULT_CONTENTS
        ? emptied(result).contents(withWarnings(result.contents(), warnings)).build()
        : rewritten(result, result.toolName(), withWarnings(result.text(), warnings));
  }

  /** The advice joins the last text, since some providers take only one in a tool result. */
  static List<Content> withWarnings(List<Content> result, List<String> warnings) {
    List<Content> contents = new ArrayList<>(result);
    int last = contents.size() - 1;
    if (last >= 0 && contents.get(last) instanceof TextContent text) {
      contents.set(last, TextContent.from(withWarnings(text.text(), warnings)));
    } else {
      contents.add(TextContent.from(String.join("\n", warnings)));
    }
    return contents;
  }

  static ChatRequest request(List<ChatMessage> messages, ChatRequestParameters parameters) {
    return ChatRequest.builder().messages(messages).parameters(parameters).build();
  }

  private static String withWarnings(String text, List<String> warnings) {
    String advice = warnings.stream().filter(line -> !text.contains(line)).collect(joining("\n"));
    return advice.isEmpty() ? text : text + "\n\n" + advice;
  }

  private static ToolExecutionResultMessage rewritten(
      ToolExecutionResultMessage result, String name, String text) {
    return Versions.RESULT_ERRORS
        ? emptied(result).toolName(name).text(text).build()
        : ToolExecutionResultMessage.from(result.id(), name, text);
  }

  private static ToolExecutionResultMessage.Builder emptied(ToolExecutionResultMessage result) {
    ToolExecutionResultMessage.Builder copy =
        ToolExecutionResultMessage.builder()
            .id(result.id())
            .toolName(result.toolName())
            .isError(result.isError());
    return Versions.RESULT_ATTRIBUTES ? copy.attributes(result.attributes()) : copy;
  }
}
