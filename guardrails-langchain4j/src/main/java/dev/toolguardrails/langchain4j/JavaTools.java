package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.signatures.internal.Signature;
import dev.toolguardrails.signatures.internal.Signatures;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Corrects what LangChain4j says of a {@code @Tool} method to what the method takes. It knows a
 * tool's method from its executor, or by name from the objects and classes it was given. Immutable
 * and thread-safe; it works on every LangChain4j 1.x.
 */
final class JavaTools {
  private static final Logger LOG = LoggerFactory.getLogger(JavaTools.class);
  private static final int CACHED = 10_000;
  private static final Signatures STOCK = Signatures.of(new LangChain4jDialect());
  private static final JavaTools NONE = new JavaTools(STOCK, Map.of());
  private static final LoadingCache<Source, JavaTool> TOOLS =
      Caffeine.newBuilder().maximumSize(CACHED).build(Source::read);
  private static final Cache<Object, Signatures> BY_VALIDATOR =
      Caffeine.newBuilder().maximumSize(16).build();
  private static final Set<Signature> REPORTED =
      Collections.newSetFromMap(
          Caffeine.newBuilder().weakKeys().<Signature, Boolean>build().asMap());

  private final Signatures signatures;
  private final Map<String, ToolMethod> byName;

  private record Source(ToolSpecification specification, Method method, Signature signature) {
    JavaTool read() {
      return new JavaTool(specification, method, signature);
    }
  }

  private JavaTools(Signatures signatures, Map<String, ToolMethod> byName) {
    this.signatures = signatures;
    this.byName = byName;
  }

  static JavaTools none() {
    return NONE;
  }

  /**
   * A copy that also knows the tools of these objects or classes. What cannot work is logged.
   *
   * @throws IllegalArgumentException if one has no {@code @Tool} method
   */
  JavaTools with(Object... objectsOrClasses) {
    Map<String, ToolMethod> known = new HashMap<>(byName);
    for (Object tools : objectsOrClasses) {
      Class<?> type =
          tools instanceof Class<?> given ? given : requireNonNull(tools, "tools").getClass();
      Map<String, ToolMethod> methods = ToolMethod.in(type);
      Require.that(!methods.isEmpty(), type.getName() + " has no @Tool method");
      methods.values().forEach(this::report);
      known.putAll(methods);
    }
    return new JavaTools(signatures, Map.copyOf(known));
  }

  /** A copy that asks the application's {@code jakarta.validation.Validator} too. */
  JavaTools withValidator(Object jakartaValidator) {
    // A service that is built for each request must not read its signatures anew.
    return new JavaTools(
        BY_VALIDATOR.get(requireNonNull(jakartaValidator, "validator"), STOCK::withValidator),
        byName);
  }

  /** The specification to send to the model; the same one unless it asks for what cannot bind. */
  ToolSpecification advertise(ToolSpecification specification) {
    return advertise(specification, null);
  }

  ToolSpecification advertise(ToolSpecification specification, @Nullable ToolExecutor executor) {
    return find(specification, executor).flatMap(JavaTool::advertised).orElse(specification);
  }

  /** The definition made from a specification, with the method's own schema and check. */
  ToolDefinition correct(
      ToolDefinition plain, ToolSpecification specification, @Nullable ToolExecutor executor) {
    return find(specification, executor).map(tool -> tool.correct(plain)).orElse(plain);
  }

  /** The arguments to hand to LangChain4j for an allowed call, so that it binds them exactly. */
  static String argumentsToRun(Decision allowed) {
    return argumentsToRun(allowed.call());
  }

  static String argumentsToRun(ToolCall call) {
    String arguments = call.argumentsJson();
    return signatureOf(call)
        .map(found -> LangChain4jDialect.escaped(found.toBinder(arguments)))
        .orElse(arguments);
  }

  /** The signature of the method that a call is for, among the tools on offer with it. */
  static Optional<Signature> signatureOf(ToolCall call) {
    return call.tools()
        .flatMap(offered -> offered.get(call.name()))
        .flatMap(ToolDefinition::check)
        .filter(Signature.class::isInstance)
        .map(Signature.class::cast);
  }

  private Optional<JavaTool> find(
      ToolSpecification specification, @Nullable ToolExecutor executor) {
    ToolMethod named = byName.get(specification.name());
    if (!LangChain4jDialect.FITS) {
      return Optional.empty();
    }
    if (executor != null) {
      // The one known by name also has the class that an inherited method is called on.
      return ToolMethod.of(executor)
          .map(run -> named != null && named.method().equals(run.method()) ? named : run)
          .map(run -> read(specification, run));
    }
    // Another source may offer a tool of the same name.
    return Optional.ofNullable(named)
        .map(method -> read(specification, method))
        .filter(JavaTool::fits);
  }

  private JavaTool read(ToolSpecification specification, ToolMethod tool) {
    Signature signature = signatures.read(tool.method(), tool.owner());
    if (!signature.problems().isEmpty() && !REPORTED.contains(signature)) {
      report(tool);
    }
    return TOOLS.get(new Source(specification, tool.method(), signature));
  }

  /** Logs what cannot work in a method. */
  void report(ToolMethod tool) {
    if (!LangChain4jDialect.FITS) {
      LOG.warn(
          "Tool method {} is checked only by its specification: this LangChain4j's binder cannot be asked",
          tool);
      return;
    }
    Signature signature = signatures.read(tool.method(), tool.owner());
    for (String problem : signature.problems()) {
      REPORTED.add(signature);
      LOG.warn("Tool method {}: {}", tool, problem);
    }
  }
}
