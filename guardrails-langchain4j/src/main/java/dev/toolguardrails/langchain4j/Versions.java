package dev.toolguardrails.langchain4j;

import dev.langchain4j.model.chat.ChatModel;
import java.util.Arrays;

/**
 * What the LangChain4j on the class path has beyond 1.0.0. The JVM links a call only when it is
 * first made, so code behind one of these flags is safe on a version that lacks it.
 */
final class Versions {
  static final boolean REQUEST_OPTIONS = has("model.chat.ChatRequestOptions", "builder");
  static final boolean RAW_SCHEMAS = has("model.chat.request.json.JsonRawSchema", "schema");
  static final boolean TOOL_METADATA = has("agent.tool.ToolSpecification", "metadata");
  static final boolean TURN_ATTRIBUTES = has("data.message.AiMessage", "attributes");
  static final boolean RESULT_ERRORS = has("data.message.ToolExecutionResultMessage", "isError");
  static final boolean RESULT_ATTRIBUTES =
      has("data.message.ToolExecutionResultMessage", "attributes");
  static final boolean RESULT_CONTENTS = has("data.message.ToolExecutionResultMessage", "contents");

  private Versions() {}

  /**
   * Whether a class, named from below {@code dev.langchain4j}, has a public method of this name.
   */
  static boolean has(String className, String method) {
    try {
      Class<?> type =
          Class.forName("dev.langchain4j." + className, false, ChatModel.class.getClassLoader());
      return Arrays.stream(type.getMethods()).anyMatch(found -> found.getName().equals(method));
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }
}
