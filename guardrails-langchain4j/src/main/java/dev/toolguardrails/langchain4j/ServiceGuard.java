package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import jakarta.validation.Validator;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What {@link GuardedAiServices} has been told about its guard. Not thread-safe. */
final class ServiceGuard {
  private final PreToolUseHook hook;
  private final List<BiConsumer<InvocationContext, ToolCall.Builder>> callContexts =
      new ArrayList<>();
  private final Set<Class<?>> toolClasses = new LinkedHashSet<>();
  private final Set<ToolMethod> plainMethods = new LinkedHashSet<>();
  private @Nullable Object validator;
  private boolean systemMessageOnBlock;

  ServiceGuard(PreToolUseHook hook) {
    this.hook = requireNonNull(hook, "guard");
  }

  void addCallContext(BiConsumer<InvocationContext, ToolCall.Builder> context) {
    callContexts.add(requireNonNull(context, "context"));
  }

  void addToolClass(Class<?> type) {
    if (!ToolMethod.in(type).isEmpty()) {
      toolClasses.add(type);
    }
  }

  /** Adds a method that was registered with its executor. */
  void addToolMethod(ToolMethod tool) {
    if (!tool.method().isAnnotationPresent(Tool.class)) {
      plainMethods.add(tool);
    } else if (toolClasses.stream().noneMatch(tool.owner()::isAssignableFrom)) {
      addToolClass(tool.owner());
    }
  }

  void useValidator(Object jakartaValidator) {
    validator = requireNonNull(jakartaValidator, "validator");
  }

  void sendSystemMessageOnBlock() {
    systemMessageOnBlock = true;
  }

  PreToolUseHook hook() {
    return hook;
  }

  boolean hasCallContext() {
    return !callContexts.isEmpty();
  }

  boolean sendsSystemMessageOnBlock() {
    return systemMessageOnBlock;
  }

  GuardedTools tools() {
    GuardedTools tools = GuardedTools.of(hook);
    for (BiConsumer<InvocationContext, ToolCall.Builder> context : callContexts) {
      tools = tools.withCallContext(context);
    }
    return tools;
  }

  /** Reads the tools' signatures, and logs what cannot work. */
  JavaTools javaTools() {
    JavaTools tools =
        validator == null ? JavaTools.none() : JavaTools.none().withValidator(validator);
    plainMethods.forEach(tools::report);
    return tools.with(toolClasses.toArray());
  }

  /** The model with all these settings, for a tool loop that cannot be guarded from inside. */
  ChatModel wrap(ChatModel model) {
    GuardedChatModel guarded = GuardedChatModel.of(model, hook);
    guarded = validator == null ? guarded : guarded.withValidator((Validator) validator);
    guarded = hasCallContext() ? guarded.withCallContext(withoutInvocation()) : guarded;
    return (systemMessageOnBlock ? guarded.withSystemMessageOnBlock() : guarded)
        .withTools(toolClasses.toArray());
  }

  StreamingChatModel wrap(StreamingChatModel model) {
    GuardedStreamingChatModel guarded = GuardedStreamingChatModel.of(model, hook);
    guarded = validator == null ? guarded : guarded.withValidator((Validator) validator);
    guarded = hasCallContext() ? guarded.withCallContext(withoutInvocation()) : guarded;
    return (systemMessageOnBlock ? guarded.withSystemMessageOnBlock() : guarded)
        .withTools(toolClasses.toArray());
  }

  private BiConsumer<ChatRequest, ToolCall.Builder> withoutInvocation() {
    List<BiConsumer<InvocationContext, ToolCall.Builder>> contexts = List.copyOf(callContexts);
    return (request, call) ->
        contexts.forEach(context -> context.accept(Checkpoint.outsideInvocation(null), call));
  }
}
