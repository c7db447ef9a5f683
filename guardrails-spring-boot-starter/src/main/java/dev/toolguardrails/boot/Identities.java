package dev.toolguardrails.boot;

import dev.toolguardrails.hook.ToolCall;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.function.SingletonSupplier;

/** The application's beans that say who is calling, one for each framework's kind of context. */
final class Identities {
  private Identities() {}

  /** The bean for a kind of context, which is made only at its first use; null if there is none. */
  static <C> @Nullable BiConsumer<C, ToolCall.Builder> find(
      ListableBeanFactory beans, Class<C> context) {
    ResolvableType type =
        ResolvableType.forClassWithGenerics(BiConsumer.class, context, ToolCall.Builder.class);
    if (beans.getBeanNamesForType(type, true, false).length == 0) {
      return null;
    }
    SingletonSupplier<BiConsumer<C, ToolCall.Builder>> bean =
        SingletonSupplier.of(
            () -> beans.<BiConsumer<C, ToolCall.Builder>>getBeanProvider(type).getObject());
    return (from, call) -> bean.obtain().accept(from, call);
  }
}
