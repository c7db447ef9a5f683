package dev.toolguardrails.signatures.internal;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads signatures for one framework, and keeps them in a bounded cache. Thread-safe. */
public final class Signatures {
  private static final int CACHED = 10_000;

  private final Dialect dialect;
  private final @Nullable Object validator;
  private final Cache<Object, Signature> cache = Caffeine.newBuilder().maximumSize(CACHED).build();

  private Signatures(Dialect dialect, @Nullable Object validator) {
    this.dialect = dialect;
    this.validator = validator;
  }

  /** A reader that leaves custom constraints to the default Jakarta provider, if there is one. */
  public static Signatures of(Dialect dialect) {
    return new Signatures(requireNonNull(dialect, "dialect"), null);
  }

  /** A reader that asks the application's {@code jakarta.validation.Validator} as well. */
  public Signatures withValidator(Object jakartaValidator) {
    CustomConstraints.requireValidator(requireNonNull(jakartaValidator, "validator"));
    return new Signatures(dialect, jakartaValidator);
  }

  /** What a method takes. */
  public Signature read(Method method) {
    return read(method, method.getDeclaringClass());
  }

  /** What a method takes when it is called on an object of this class. */
  public Signature read(Method method, Class<?> toolClass) {
    return cache.get(
        List.of(method, toolClass),
        key -> new SignatureReader(dialect, validator).method(method, toolClass));
  }

  /** What a function takes whose one input is the whole of the arguments. */
  public Signature readInput(Type input) {
    return cache.get(input, key -> new SignatureReader(dialect, validator).input(input));
  }
}
