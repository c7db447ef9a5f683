package dev.toolguardrails.boot;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequest;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.langchain4j.GuardedChatModel;
import dev.toolguardrails.langchain4j.GuardedStreamingChatModel;
import dev.toolguardrails.langchain4j.internal.StandIn;
import dev.toolguardrails.springai.internal.Fields;
import jakarta.validation.Validator;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** Guards each LangChain4j model bean, with the signatures of the application's tool beans. */
final class LangChain4jBeans implements BeanPostProcessor {
  private static final String KIND = "LangChain4j model";

  private final ConfigurableListableBeanFactory beans;
  private final PreToolUseHook hook;
  private final Coverage coverage;
  private final SingletonSupplier<Object[]> toolClasses;

  LangChain4jBeans(
      ConfigurableListableBeanFactory beans, ApplicationGuard guard, Coverage coverage) {
    this.beans = beans;
    this.hook = new BeanHook(guard);
    this.coverage = coverage;
    this.toolClasses = SingletonSupplier.of(this::findToolClasses);
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof ChatModel) && !(bean instanceof StreamingChatModel)) {
      return bean;
    }
    if (!ClassUtils.isPresent("dev.langchain4j.service.AiServices", beans.getBeanClassLoader())) {
      coverage.gap(
          "Not guarded: %s '%s'. Add the dependency dev.langchain4j:langchain4j."
              .formatted(KIND, name));
      return bean;
    }
    Object result = isGuarded(bean) ? bean : standIn(bean, name);
    if (result == null) {
      coverage.gap(
          "Not guarded: %s '%s', whose class is final. Declare the bean by its interface."
              .formatted(KIND, name));
      return bean;
    }
    coverage.guarded(KIND, name);
    return result;
  }

  private @Nullable Object standIn(Object bean, String name) {
    Map<Class<?>, Object> guarded = new LinkedHashMap<>();
    if (bean instanceof ChatModel model) {
      guarded.put(ChatModel.class, guard(model));
    }
    if (bean instanceof StreamingChatModel model) {
      guarded.put(StreamingChatModel.class, guard(model));
    }
    Class<?> first = guarded.keySet().iterator().next();
    boolean byInterface = BeanTypes.isDeclaredAs(beans, name, first);
    if (byInterface && guarded.size() == 1) {
      return guarded.get(first);
    }
    boolean isFinal = Modifier.isFinal(bean.getClass().getModifiers());
    return isFinal && !byInterface ? null : ModelProxy.of(bean, guarded, !isFinal);
  }

  private ChatModel guard(ChatModel model) {
    GuardedChatModel guarded = GuardedChatModel.of(model, hook).withTools(toolClasses.obtain());
    Object validator = Validators.find(beans);
    guarded = validator == null ? guarded : guarded.withValidator((Validator) validator);
    BiConsumer<ChatRequest, ToolCall.Builder> identify = Identities.find(beans, ChatRequest.class);
    return identify == null ? guarded : guarded.withCallContext(identify);
  }

  private StreamingChatModel guard(StreamingChatModel model) {
    GuardedStreamingChatModel guarded =
        GuardedStreamingChatModel.of(model, hook).withTools(toolClasses.obtain());
    Object validator = Validators.find(beans);
    guarded = validator == null ? guarded : guarded.withValidator((Validator) validator);
    BiConsumer<ChatRequest, ToolCall.Builder> identify = Identities.find(beans, ChatRequest.class);
    return identify == null ? guarded : guarded.withCallContext(identify);
  }

  /** A model that only passes requests on to guarded ones would have each call charged twice. */
  private static boolean isGuarded(Object model) {
    List<Object> inner =
        Stream.of(ChatModel.class, StreamingChatModel.class)
            .flatMap(type -> Fields.of(model, type).stream())
            .<Object>map(Fields.Slot::value)
            .toList();
    return isWrapper(model)
        || (!inner.isEmpty() && inner.stream().allMatch(LangChain4jBeans::isWrapper));
  }

  private static boolean isWrapper(Object model) {
    return model instanceof GuardedChatModel
        || model instanceof GuardedStreamingChatModel
        || model instanceof StandIn;
  }

  private Object[] findToolClasses() {
    return Arrays.stream(beans.getBeanDefinitionNames())
        .filter(name -> !beans.getBeanDefinition(name).isAbstract())
        .map(name -> beans.getType(name, false))
        .filter(Objects::nonNull)
        .map(ClassUtils::getUserClass)
        .filter(type -> !type.getName().startsWith("org.springframework.") && hasTools(type))
        .distinct()
        .toArray();
  }

  private static boolean hasTools(Class<?> type) {
    try {
      return Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
          .anyMatch(method -> method.isAnnotationPresent(Tool.class));
    } catch (IllegalStateException namesAnAbsentClass) {
      return false;
    }
  }

  /** Lets a service that is given the guard's bean see that its model has that guard already. */
  private static final class BeanHook extends ObservedHook implements StandIn {
    private final ApplicationGuard guard;

    BeanHook(ApplicationGuard guard) {
      super(guard);
      this.guard = guard;
    }

    @Override
    public <T> Optional<T> standsFor(Class<T> type) {
      return Optional.of(guard.bean()).filter(type::isInstance).map(type::cast);
    }
  }
}
