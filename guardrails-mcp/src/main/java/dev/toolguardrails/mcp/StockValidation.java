package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.internal.text.Text;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.schema.JsonSchemaValidator;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stands in for a server's schema validator, to move the SDK's input validation behind the guard.
 * It is never turned off: only a tool that is known to be wrapped is spared it before the guard.
 * Thread-safe.
 */
final class StockValidation implements JsonSchemaValidator {
  private static final Logger LOG = LoggerFactory.getLogger(McpGuard.class);

  /** How the SDK labels a schema when a tool is added, which is the only notice that it gives. */
  private static final Pattern ADDED = Pattern.compile("(?s)Tool '(.*)' inputSchema");

  /** The schemas of wrapped tools, by identity, and how often each was added to the server. */
  private final Cache<Map<String, Object>, AtomicInteger> wrapped =
      Caffeine.newBuilder().weakKeys().build();

  private final Consumer<String> onUnwrapped;
  private volatile @Nullable JsonSchemaValidator own;
  private volatile boolean validatesInputs = true;

  StockValidation(Consumer<String> onUnwrapped) {
    this.onUnwrapped = onUnwrapped;
  }

  /** Takes over what a server's builder was told about validation, and returns this. */
  JsonSchemaValidator replacing(Object builder) {
    if (setting(builder, "jsonSchemaValidator") instanceof JsonSchemaValidator given
        && !(given instanceof StockValidation)) {
      own = given;
    }
    validatesInputs = !Boolean.FALSE.equals(setting(builder, "validateToolInputs"));
    return this;
  }

  /** An equal tool that can be told from the original when it is added to the server. */
  Tool mark(Tool tool) {
    Map<String, Object> schema =
        Collections.unmodifiableMap(new LinkedHashMap<>(tool.inputSchema()));
    wrapped.put(schema, new AtomicInteger());
    return new Tool(
        tool.name(),
        tool.title(),
        tool.description(),
        schema,
        tool.outputSchema(),
        tool.annotations(),
        tool.meta(),
        tool.icons());
  }

  /** What a stock server would answer in place of running the tool. */
  Optional<String> refusal(Tool tool, @Nullable Map<String, Object> arguments) {
    if (!validatesInputs || tool.inputSchema().isEmpty()) {
      return Optional.empty();
    }
    ValidationResponse response =
        stock().validate(tool.inputSchema(), requireNonNullElse(arguments, Map.of()));
    return response.valid()
        ? Optional.empty()
        : Optional.of(
            "Tool (" + tool.name() + ") input validation failed: " + response.errorMessage());
  }

  @Override
  public ValidationResponse validate(Map<String, Object> schema, Object content) {
    AtomicInteger added = wrapped.getIfPresent(schema);
    // A tool that is added again may have been given another handler, with no guard before it.
    return added != null && added.get() <= 1
        ? ValidationResponse.asValid(null)
        : stock().validate(schema, content);
  }

  @Override
  public ValidationResponse validateSchema(Map<String, Object> schema) {
    return stock().validateSchema(schema);
  }

  @Override
  public void assertConforms(String label, @Nullable Map<String, Object> schema) {
    stock().assertConforms(label, schema);
    Matcher tool = ADDED.matcher(label);
    if (schema == null || !tool.matches()) {
      return;
    }
    AtomicInteger added = wrapped.getIfPresent(schema);
    if (added == null) {
      onUnwrapped.accept(tool.group(1));
    } else if (added.incrementAndGet() > 1) {
      LOG.warn(
          "{} was added again without being wrapped again, so the SDK validates its calls first",
          Text.name(tool.group(1)));
    }
  }

  private JsonSchemaValidator stock() {
    JsonSchemaValidator given = own;
    return given == null ? McpJsonDefaults.getSchemaValidator() : given;
  }

  /** The SDK's builders have no getters. */
  private static @Nullable Object setting(Object builder, String name) {
    try {
      for (Class<?> type = builder.getClass(); type != null; type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (field.getName().equals(name) && field.trySetAccessible()) {
            return field.get(builder);
          }
        }
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    LOG.warn("Cannot read {} from the server's builder, so the SDK's default applies", name);
    return null;
  }
}
