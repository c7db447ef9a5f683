package dev.toolguardrails.boot;

import dev.toolguardrails.springai.SpringAiGuard;
import jakarta.validation.Validator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** The application's validator, whose custom constraints may have beans injected. */
final class Validators {
  private static final boolean PRESENT =
      ClassUtils.isPresent("jakarta.validation.Validator", Validators.class.getClassLoader());

  private Validators() {}

  /** The bean, as an object since its type may be absent; null if there is none. */
  static @Nullable Object find(BeanFactory beans) {
    return PRESENT ? beans.getBeanProvider(Validator.class).getIfUnique() : null;
  }

  static void give(BeanFactory beans, SpringAiGuard.Builder guard) {
    Object validator = find(beans);
    if (validator != null) {
      guard.validator((Validator) validator);
    }
  }
}
