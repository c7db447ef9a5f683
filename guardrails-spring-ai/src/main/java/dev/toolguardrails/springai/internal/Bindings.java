package dev.toolguardrails.springai.internal;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.signatures.internal.Signature;
import dev.toolguardrails.signatures.internal.Signatures;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.function.FunctionToolCallback;
import org.springframework.ai.tool.method.MethodToolCallback;
import org.springframework.ai.util.json.schema.JsonSchemaGenerator;

/**
 * Reads what tools take. A generated schema gives way to the Java signature behind it, and one
 * written by hand is meant as it stands. Thread-safe.
 */
public final class Bindings {
  private static final Logger LOG = LoggerFactory.getLogger(Bindings.class);
  private static final int CACHED = 10_000;
  private static final int MOST_DECORATORS = 8;

  private final SpringDialect dialect;
  private final Signatures signatures;
  private final LoadingCache<Source, Binding> known =
      Caffeine.newBuilder().maximumSize(CACHED).build(this::read);

  /**
   * What a binding depends on. Spring AI makes callbacks anew for each request, so they are no key.
   *
   * @param code a method or a function's input type; null if there is neither
   * @param decorated the schema of the tool behind a decorator; null if there is no decorator
   */
  private record Source(
      String name, String schema, @Nullable Object code, @Nullable String decorated) {}

  /** A reader that takes custom constraints to the Jakarta validator, if one is given. */
  public Bindings(SpringDialect dialect, @Nullable Object validator) {
    this.dialect = dialect;
    Signatures plain = Signatures.of(dialect);
    signatures = validator == null ? plain : plain.withValidator(validator);
  }

  /** Whether the callback stands before another one. */
  public static boolean isDecorator(ToolCallback tool) {
    return Fields.only(tool, ToolCallback.class) != null;
  }

  /** The binding of a callback. */
  public Binding of(ToolCallback tool) {
    var own = tool.getToolDefinition();
    ToolCallback core = tool;
    String decorated = null;
    for (int i = 0; i < MOST_DECORATORS; i++) {
      ToolCallback inner = Fields.only(core, ToolCallback.class);
      if (inner == null) {
        break;
      }
      core = inner;
      decorated = inner.getToolDefinition().inputSchema();
    }
    return known.get(new Source(own.name(), own.inputSchema(), codeOf(core), decorated));
  }

  /** The binding of a tool with this schema, and with this method behind it if one is known. */
  public Binding of(String name, String schema, @Nullable Method method) {
    return known.get(new Source(name, schema, method, null));
  }

  private static @Nullable Object codeOf(ToolCallback tool) {
    if (tool instanceof MethodToolCallback) {
      return Fields.only(tool, Method.class);
    }
    // A subclass may bind in a way of its own.
    return tool.getClass() == FunctionToolCallback.class ? Fields.only(tool, Type.class) : null;
  }

  private Binding read(Source source) {
    Binding java = null;
    if (source.code() != null) {
      String schema = source.decorated() == null ? source.schema() : source.decorated();
      java = readJava(source.name(), schema, source.code());
    }
    if (java != null && source.decorated() != null) {
      String schema = Schemas.extend(java.schema(), source.decorated(), source.schema());
      java =
          schema == null ? null : Binding.of(schema, java.check(), null, UnaryOperator.identity());
    }
    return BareInput.adapt(
        java == null
            ? Binding.of(Schemas.open(source.schema()), null, null, UnaryOperator.identity())
            : java);
  }

  private Binding readJava(String name, String schema, Object code) {
    Signature signature =
        code instanceof Method method ? signatures.read(method) : signatures.readInput((Type) code);
    if (!isGenerated(schema, code)) {
      return Binding.of(schema, signature, null, signature::toBinder);
    }
    signature.problems().forEach(problem -> LOG.warn("Tool {}: {}", Text.name(name), problem));
    return Binding.of(
        signature.schema(), signature, signature.advertisedSchema(), signature::toBinder);
  }

  private boolean isGenerated(String schema, Object code) {
    return Schemas.areSame(
        schema,
        code instanceof Method method
            ? dialect.generatedSchema(method)
            : JsonSchemaGenerator.generateForType((Type) code));
  }
}
