package dev.toolguardrails.boot;

import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Text;
import io.micrometer.observation.Observation;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.model.tool.internal.ToolCallReactiveContextHolder;
import org.springframework.util.ClassUtils;

/**
 * Makes an observation of each blocked call, which the framework's own never see. The keys are
 * OpenTelemetry's for a tool's execution, and hold no arguments.
 */
class ObservedHook implements PreToolUseHook {
  private static final String OPERATION = "execute_tool";
  private static final int MAX_VALUE_LENGTH = 128;
  private static final boolean HAS_SPRING_AI =
      ClassUtils.isPresent(
          "org.springframework.ai.model.tool.internal.ToolCallReactiveContextHolder",
          ObservedHook.class.getClassLoader());

  private final ApplicationGuard guard;

  ObservedHook(ApplicationGuard guard) {
    this.guard = guard;
  }

  @Override
  public Decision check(ToolCall call) {
    Decision decision = guard.bean().check(call);
    observe(decision);
    return decision;
  }

  @Override
  public List<Decision> checkAll(List<ToolCall> calls) {
    List<Decision> decisions = guard.bean().checkAll(calls);
    decisions.forEach(this::observe);
    return decisions;
  }

  @Override
  public Decision refusedByTool(ToolCall call, String reason) {
    Decision decision = guard.bean().refusedByTool(call, reason);
    observe(decision);
    return decision;
  }

  private void observe(Decision decision) {
    if (decision.isAllowed()) {
      return;
    }
    ToolCall call = decision.call();
    String outcome = decision.outcome().name().toLowerCase(Locale.ROOT);
    String cause =
        decision.violations().isEmpty() ? "_OTHER" : decision.violations().get(0).code().name();
    // Backends index spans by name, so one that the model made up stays out of it.
    boolean offered = call.tools().flatMap(tools -> tools.get(call.name())).isPresent();
    Observation observation =
        Observation.createNotStarted("guardrails.blocked", guard.observations())
            .contextualName(offered ? OPERATION + " " + plain(call.name()) : OPERATION)
            .lowCardinalityKeyValue("gen_ai.operation.name", OPERATION)
            .lowCardinalityKeyValue("error.type", cause)
            .lowCardinalityKeyValue("guardrails.outcome", outcome)
            .highCardinalityKeyValue("gen_ai.tool.name", plain(call.name()));
    add(observation, "gen_ai.tool.call.id", call.id().orElse(null));
    add(observation, "gen_ai.agent.id", call.agentId().orElse(null));
    add(observation, "gen_ai.conversation.id", call.attributes().get("conversationId"));
    Observation parent = HAS_SPRING_AI ? Streams.observation() : null;
    if (parent != null) {
      observation.parentObservation(parent);
    }
    observation.start().error(new Blocked(cause)).stop();
  }

  private static void add(Observation observation, String key, @Nullable String value) {
    if (value != null) {
      observation.highCardinalityKeyValue(key, plain(value));
    }
  }

  private static String plain(String text) {
    return Text.escape(Text.clip(text, MAX_VALUE_LENGTH));
  }

  /** A stream's observation is in scope on no thread, so Spring AI hands it over. */
  private static final class Streams {
    static @Nullable Observation observation() {
      return ToolCallReactiveContextHolder.getContext()
          .getOrDefault("micrometer.observation", null);
    }
  }

  /** Gives the span its error status. */
  private static final class Blocked extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Blocked(String cause) {
      super("The call was blocked: " + cause, null, false, false);
    }
  }
}
