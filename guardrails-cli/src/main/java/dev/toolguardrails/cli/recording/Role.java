package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What an object is to a conversation, if it is no call. */
enum Role {
  /** A message from the user. It is never searched for calls, nor are the next three. */
  USER("user|human"),
  RESULT("tool|function|tool_execution_result|tool[_-]result|tool_call_response|\\w+_call_output"),
  SYSTEM("system|developer"),
  /** A tool that the provider runs, or an event that only repeats what the recording holds. */
  ASIDE(
      "(?!(tool|function)_call$)\\w+_call|\\w+_tool_(use|result)|mcp_\\w+|event_msg|turn_context|response\\.mcp_.+"),
  MODEL("assistant|model|ai|gemini"),
  NONE("(?!)");

  private static final List<String> BODY_KEYS =
      List.of(
          "content",
          "contents",
          "parts",
          "text",
          "textContent",
          "message",
          "data",
          "kwargs",
          "output",
          "response",
          "responses",
          "tool_calls",
          "toolCalls",
          "toolExecutionRequests",
          "function_call");

  private static final Pattern CLASS_SUFFIX = Pattern.compile("(?<=.)message(chunk)?$");

  private final Pattern names;

  Role(String names) {
    this.names = Pattern.compile(names);
  }

  static Role of(RawJson object) {
    RawJson said = object.get("role", "messageType", "type");
    List<RawJson> langChainClass = object.has("lc") ? object.get("id").items() : List.of();
    if (!langChainClass.isEmpty()) {
      said = langChainClass.get(langChainClass.size() - 1);
    }
    if (!said.isString()) {
      // Gemini lets a content's role be left out.
      return object.get("parts").isArray() ? MODEL : NONE;
    }
    String name = String.valueOf(said.text()).toLowerCase(Locale.ROOT);
    name = CLASS_SUFFIX.matcher(name).replaceFirst("");
    for (Role role : values()) {
      if (role.names.matcher(name).matches()) {
        return role == ASIDE || BODY_KEYS.stream().anyMatch(object::has) ? role : NONE;
      }
    }
    return NONE;
  }

  /** What a user's message says, without the ids and times that differ between its copies. */
  static String words(RawJson message) {
    return message.at("content|contents|parts|text|kwargs/content|data/content").json();
  }
}
