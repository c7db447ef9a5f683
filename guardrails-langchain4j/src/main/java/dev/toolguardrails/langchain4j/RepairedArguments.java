package dev.toolguardrails.langchain4j;

import dev.langchain4j.service.tool.ToolExecution;
import dev.langchain4j.service.tool.ToolExecutionResult;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The arguments that a tool really got, kept as an attribute of its result. LangChain4j remembers
 * only the call as proposed, but compensation and the history need the one that ran.
 */
final class RepairedArguments {
  private static final String ATTRIBUTE = "toolguardrails.v1.repairedArguments";

  private RepairedArguments() {}

  static ToolExecutionResult note(ToolExecutionResult result, String arguments) {
    Map<String, Object> attributes = new LinkedHashMap<>(result.attributes());
    attributes.put(ATTRIBUTE, arguments);
    return result.toBuilder().attributes(attributes).build();
  }

  static Optional<String> in(Map<String, Object> attributes) {
    return attributes.get(ATTRIBUTE) instanceof String arguments
        ? Optional.of(arguments)
        : Optional.empty();
  }

  /** The execution with the request that ran. */
  static ToolExecution restore(ToolExecution execution) {
    Optional<String> arguments = in(execution.attributes());
    if (arguments.isEmpty()) {
      return execution;
    }
    return ToolExecution.builder()
        .request(execution.request().toBuilder().arguments(arguments.get()).build())
        .result(
            ToolExecutionResult.builder()
                .isError(execution.hasFailed())
                .result(execution.resultObject())
                .resultContents(execution.resultContents())
                .attributes(execution.attributes())
                .build())
        .startTime(execution.startTime())
        .finishTime(execution.finishTime())
        .invocationContext(execution.invocationContext())
        .build();
  }
}
