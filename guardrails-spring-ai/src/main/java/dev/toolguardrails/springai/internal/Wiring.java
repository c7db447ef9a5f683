package dev.toolguardrails.springai.internal;

import dev.toolguardrails.springai.internal.Fields.Slot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.client.DefaultChatClient.DefaultChatClientRequestSpec;
import org.springframework.ai.chat.client.advisor.ToolCallingAdvisor;
import org.springframework.ai.chat.client.advisor.api.Advisor;
import org.springframework.ai.chat.client.advisor.api.ToolAdvisor;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ClassUtils;

/**
 * Finds the managers that run a client's tools. In Spring AI 2 an advisor holds the manager, and in
 * 1.1 the model; neither lets it be read or replaced.
 */
public final class Wiring {
  /** Whether this is Spring AI 2, where advisors run tools and models do not. */
  public static final boolean ADVISORS_RUN_TOOLS =
      ClassUtils.isPresent(
          "org.springframework.ai.chat.client.advisor.ToolCallingAdvisor",
          Wiring.class.getClassLoader());

  private Wiring() {}

  /** The guarded manager that this one is or decorates; null if there is none. */
  public static @Nullable Guarded guarded(ToolCallingManager manager) {
    Object target = AopProxyUtils.getSingletonTarget(manager);
    if ((target == null ? manager : target) instanceof Guarded guarded) {
      return guarded;
    }
    ToolCallingManager inner = Fields.only(manager, ToolCallingManager.class);
    return inner == null || inner.equals(manager) ? null : guarded(inner);
  }

  /**
   * Wraps in place each unguarded manager that an advisor, its builder or a model holds.
   *
   * @return whether it holds any, and all are now guarded
   */
  public static boolean secure(Object holder, UnaryOperator<ToolCallingManager> wrap) {
    List<Slot<ToolCallingManager>> slots = managers(holder);
    for (Slot<ToolCallingManager> slot : slots) {
      if (guarded(slot.value()) == null && isReplaceable(slot)) {
        slot.set(wrap.apply(slot.value()));
      }
    }
    return canSecure(slots);
  }

  /** Whether {@link #secure} would succeed. */
  public static boolean canSecure(Object holder) {
    return canSecure(managers(holder));
  }

  private static boolean canSecure(List<Slot<ToolCallingManager>> slots) {
    return !slots.isEmpty()
        && slots.stream().allMatch(slot -> isReplaceable(slot) || guarded(slot.value()) != null);
  }

  private static boolean isReplaceable(Slot<ToolCallingManager> slot) {
    return slot.field().getType() == ToolCallingManager.class && !(slot.owner() instanceof Record);
  }

  /** The defaults of a client or of its builder; null if Spring AI did not make it. */
  public static @Nullable DefaultChatClientRequestSpec defaults(Object clientOrBuilder) {
    return Fields.only(clientOrBuilder, DefaultChatClientRequestSpec.class);
  }

  /** Adds a guard's advisors, unless those of some guard are there. */
  public static void addAdvisors(DefaultChatClientRequestSpec request, List<Advisor> advisors) {
    if (request.getAdvisors().stream().noneMatch(Guarded.class::isInstance)) {
      request.advisors(advisors);
    }
  }

  /** What guards a request's tool calls; empty if nothing does. */
  public static List<Guarded> guards(DefaultChatClientRequestSpec request) {
    List<Guarded> guards = new ArrayList<>();
    List<Slot<ToolCallingManager>> slots = new ArrayList<>(managers(request));
    for (Advisor advisor : request.getAdvisors()) {
      slots.addAll(managers(advisor));
      if (advisor instanceof Guarded guarded) {
        guards.add(guarded);
      }
    }
    if (ADVISORS_RUN_TOOLS && request.getAdvisors().stream().noneMatch(Wiring::isToolAdvisor)) {
      for (Slot<?> builder : Fields.of(request, ToolCallingAdvisor.Builder.class)) {
        slots.addAll(managers(builder.value()));
      }
    }
    for (Slot<ToolCallingManager> slot : slots) {
      Guarded guarded = guarded(slot.value());
      if (guarded != null) {
        guards.add(guarded);
      }
    }
    return guards;
  }

  /** Whether an object is a tool advisor of Spring AI 2. */
  public static boolean isToolAdvisor(Object object) {
    return ADVISORS_RUN_TOOLS && object instanceof ToolAdvisor;
  }

  /** Whether an object makes the tool advisors of Spring AI 2. */
  public static boolean isToolAdvisorBuilder(Object object) {
    return ADVISORS_RUN_TOOLS && object instanceof ToolCallingAdvisor.Builder;
  }

  /** The managers that an object holds, and in 1.1 those of the models that it holds. */
  private static List<Slot<ToolCallingManager>> managers(Object holder) {
    List<Slot<ToolCallingManager>> slots = new ArrayList<>();
    collect(holder, Collections.newSetFromMap(new IdentityHashMap<>()), slots);
    return slots;
  }

  private static void collect(
      Object holder, Set<Object> seen, List<Slot<ToolCallingManager>> slots) {
    if (seen.add(holder)) {
      slots.addAll(Fields.of(holder, ToolCallingManager.class));
      if (!ADVISORS_RUN_TOOLS) {
        Fields.of(holder, ChatModel.class).forEach(model -> collect(model.value(), seen, slots));
      }
    }
  }
}
