package dev.toolguardrails.signatures.internal;

import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import org.jspecify.annotations.Nullable;

/** The validator of the default provider, started when a signature first needs one. */
final class DefaultValidator {
  private static @Nullable ValidatorFactory factory;

  private DefaultValidator() {}

  /** Throws if there is no provider, and fails to link without the Jakarta API. */
  static synchronized Object get() {
    if (factory == null) {
      factory = Validation.buildDefaultValidatorFactory();
    }
    return factory.getValidator();
  }
}
