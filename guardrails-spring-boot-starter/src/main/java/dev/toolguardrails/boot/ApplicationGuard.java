package dev.toolguardrails.boot;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.config.ReloadingGuardrails;
import dev.toolguardrails.hook.PreToolUseHook;
import io.micrometer.observation.ObservationRegistry;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/**
 * The application's guard, whether its own or the starter's. It is looked up at its first use, so
 * that an approver or a listener may depend on the very beans that it guards. Thread-safe.
 */
final class ApplicationGuard {
  private final ListableBeanFactory beans;
  private final SingletonSupplier<PreToolUseHook> bean;
  private final SingletonSupplier<ObservationRegistry> registry;

  ApplicationGuard(ListableBeanFactory beans) {
    this.beans = beans;
    bean = SingletonSupplier.of(this::find);
    registry =
        SingletonSupplier.of(
            () ->
                beans
                    .getBeanProvider(ObservationRegistry.class)
                    .getIfUnique(() -> ObservationRegistry.NOOP));
  }

  /** What adapters ask. */
  PreToolUseHook hook() {
    return new ObservedHook(this);
  }

  ObservationRegistry observations() {
    return registry.obtain();
  }

  /** The bean behind the hook. */
  PreToolUseHook bean() {
    return bean.obtain();
  }

  List<ReloadingGuardrails> reloading() {
    return beans.getBeanProvider(ReloadingGuardrails.class).stream().toList();
  }

  /**
   * The guards among the application's beans as they are now; a hook of its own may hide others.
   */
  List<Guardrails> guards() {
    List<Guardrails> guards = new ArrayList<>();
    beans.getBeanProvider(Guardrails.class).forEach(guards::add);
    reloading().forEach(guard -> guards.add(guard.get()));
    return guards;
  }

  private PreToolUseHook find() {
    PreToolUseHook only = beans.getBeanProvider(PreToolUseHook.class).getIfUnique();
    if (only == null) {
      throw new IllegalStateException(
          "Tool calls go to one PreToolUseHook bean, and there are several: "
              + String.join(
                  ", ",
                  BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, PreToolUseHook.class))
              + ". Join them with andThen, and mark the result @Primary.");
    }
    return only;
  }
}
