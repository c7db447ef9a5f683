package dev.toolguardrails.langchain4j;

import com.fasterxml.jackson.databind.JsonNode;
import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.agent.tool.ToolSpecifications;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.signatures.internal.Signature;
import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A specification together with the signature of the method behind it. Thread-safe. */
final class JavaTool {
  private static final boolean COPIES = Versions.has("agent.tool.ToolSpecification", "toBuilder");

  private final Signature signature;
  private final boolean generated;
  private final boolean fits;
  private final @Nullable ToolSpecification advertised;
  private volatile @Nullable Corrected last;

  private record Corrected(ToolDefinition plain, ToolDefinition definition) {}

  JavaTool(ToolSpecification specification, Method method, Signature signature) {
    this.signature = signature;
    JsonNode wanted = Json.parse(signature.advertisedSchema());
    JsonObjectSchema given = specification.parameters();
    fits =
        given == null
            ? wanted.path("properties").isEmpty()
            : Json.keys(wanted.path("properties")).containsAll(given.properties().keySet());
    // Quarkus generates its own.
    JsonObjectSchema stock = LangChain4jDialect.IN_QUARKUS && fits ? given : generatedFor(method);
    JsonObjectSchema mended = stock == null ? null : Advertisement.mend(stock, wanted);
    // A schema that the application wrote itself is meant as it stands.
    generated = given != null && (given.equals(stock) || given.equals(mended));
    advertised =
        generated && mended != null && !mended.equals(given) ? with(specification, mended) : null;
  }

  /** Whether the method has every parameter that the specification names. */
  boolean fits() {
    return fits;
  }

  /** Empty if the specification is right as it is. */
  Optional<ToolSpecification> advertised() {
    return Optional.ofNullable(advertised);
  }

  ToolDefinition correct(ToolDefinition plain) {
    Corrected known = last;
    if (known == null || !known.plain().equals(plain)) {
      ToolDefinition.Builder definition = plain.toBuilder().check(signature);
      known =
          new Corrected(
              plain, (generated ? definition.inputSchema(signature.schema()) : definition).build());
      last = known;
    }
    return known.definition();
  }

  private static @Nullable JsonObjectSchema generatedFor(Method method) {
    try {
      return method.isAnnotationPresent(Tool.class)
          ? ToolSpecifications.toolSpecificationFrom(method).parameters()
          : null;
    } catch (RuntimeException | StackOverflowError unsupported) {
      // Its generator never ends on some JDK classes, such as HashMap.
      return null;
    }
  }

  private static ToolSpecification with(
      ToolSpecification specification, JsonObjectSchema parameters) {
    ToolSpecification.Builder copy =
        COPIES
            ? specification.toBuilder()
            : ToolSpecification.builder()
                .name(specification.name())
                .description(specification.description());
    return copy.parameters(parameters).build();
  }
}
