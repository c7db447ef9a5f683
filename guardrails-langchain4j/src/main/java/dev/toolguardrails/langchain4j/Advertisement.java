package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.langchain4j.model.chat.request.json.JsonAnyOfSchema;
import dev.langchain4j.model.chat.request.json.JsonArraySchema;
import dev.langchain4j.model.chat.request.json.JsonBooleanSchema;
import dev.langchain4j.model.chat.request.json.JsonEnumSchema;
import dev.langchain4j.model.chat.request.json.JsonIntegerSchema;
import dev.langchain4j.model.chat.request.json.JsonNullSchema;
import dev.langchain4j.model.chat.request.json.JsonNumberSchema;
import dev.langchain4j.model.chat.request.json.JsonObjectSchema;
import dev.langchain4j.model.chat.request.json.JsonReferenceSchema;
import dev.langchain4j.model.chat.request.json.JsonSchemaElement;
import dev.langchain4j.model.chat.request.json.JsonStringSchema;
import dev.toolguardrails.internal.json.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Mends the schema that LangChain4j generates, where it differs from the one that a signature asks
 * for. Every part that is right stays as it is.
 */
final class Advertisement {
  private final JsonNode wantedDefinitions;
  private final Map<String, JsonSchemaElement> stockDefinitions;
  private final Map<String, JsonSchemaElement> definitions = new LinkedHashMap<>();

  private Advertisement(JsonObjectSchema stock, JsonNode wanted) {
    wantedDefinitions = wanted.path("$defs");
    stockDefinitions = requireNonNullElse(stock.definitions(), Map.of());
  }

  static JsonObjectSchema mend(JsonObjectSchema stock, JsonNode wanted) {
    Advertisement mending = new Advertisement(stock, wanted);
    if (mending.agree(stock, wanted, new HashSet<>())) {
      return stock;
    }
    JsonObjectSchema.Builder root = mending.object(stock, wanted);
    return root.definitions(mending.definitions).build();
  }

  private JsonSchemaElement mend(@Nullable JsonSchemaElement given, JsonNode wanted) {
    if (given != null && agree(given, wanted, new HashSet<>())) {
      keepDefinitionsOf(given);
      return given;
    }
    JsonSchemaElement stock = resolve(given);
    String description =
        wanted.path("description").asText(stock == null ? null : stock.description());
    if (wanted.has("$ref")) {
      return reference(stock, wanted);
    }
    if (wanted.has("anyOf")) {
      return choice(stock, wanted.path("anyOf"), description);
    }
    return switch (wanted.path("type").asText()) {
      case "object" -> object(stock, wanted).description(description).build();
      case "array" ->
          JsonArraySchema.builder()
              .items(
                  mend(
                      stock instanceof JsonArraySchema array ? array.items() : null,
                      wanted.path("items")))
              .description(description)
              .build();
      case "string" ->
          wanted.has("enum")
              ? JsonEnumSchema.builder()
                  .enumValues(Json.strings(wanted.path("enum")))
                  .description(description)
                  .build()
              : JsonStringSchema.builder().description(description).build();
      case "integer" -> JsonIntegerSchema.builder().description(description).build();
      case "number" -> JsonNumberSchema.builder().description(description).build();
      case "boolean" -> JsonBooleanSchema.builder().description(description).build();
      case "null" -> new JsonNullSchema();
      default -> JsonObjectSchema.builder().description(description).build();
    };
  }

  private JsonObjectSchema.Builder object(@Nullable JsonSchemaElement stock, JsonNode wanted) {
    JsonObjectSchema.Builder object = JsonObjectSchema.builder();
    for (Map.Entry<String, JsonNode> field : wanted.path("properties").properties()) {
      object.addProperty(field.getKey(), mend(namesake(stock, field.getKey()), field.getValue()));
    }
    return object.required(Json.strings(wanted.path("required")));
  }

  private JsonSchemaElement choice(
      @Nullable JsonSchemaElement stock, JsonNode wanted, @Nullable String description) {
    List<JsonSchemaElement> branches = new ArrayList<>();
    for (int i = 0; i < wanted.size(); i++) {
      JsonSchemaElement counterpart = stock;
      if (stock instanceof JsonAnyOfSchema choice && !wanted.get(i).has("$ref")) {
        counterpart = i < choice.anyOf().size() ? choice.anyOf().get(i) : null;
      }
      branches.add(mend(counterpart, wanted.get(i)));
    }
    return JsonAnyOfSchema.builder().anyOf(branches).description(description).build();
  }

  private JsonSchemaElement reference(@Nullable JsonSchemaElement stock, JsonNode wanted) {
    String name = nameIn(wanted);
    JsonSchemaElement reference = JsonReferenceSchema.builder().reference(name).build();
    if (definitions.putIfAbsent(name, reference) == null) {
      definitions.put(name, mend(stock, wantedDefinitions.path(name)));
    }
    return reference;
  }

  /** Whether a model that keeps to the stock schema can say all it must, and sends what binds. */
  private boolean agree(
      @Nullable JsonSchemaElement given, JsonNode wanted, Set<List<Object>> assumed) {
    JsonSchemaElement stock = resolve(given);
    if (stock == null) {
      return false;
    }
    if (wanted.has("$ref")) {
      return !assumed.add(List.of(stock, nameIn(wanted)))
          || agree(stock, wantedDefinitions.path(nameIn(wanted)), assumed);
    }
    if (wanted.has("anyOf")) {
      return stock instanceof JsonAnyOfSchema choice
          && choice.anyOf().size() == wanted.path("anyOf").size()
          && IntStream.range(0, choice.anyOf().size())
              .allMatch(i -> agree(choice.anyOf().get(i), wanted.path("anyOf").path(i), assumed));
    }
    return switch (wanted.path("type").asText()) {
      case "object" ->
          stock instanceof JsonObjectSchema object && agreeOnFields(object, wanted, assumed);
      case "array" ->
          stock instanceof JsonArraySchema array
              && agree(array.items(), wanted.path("items"), assumed);
      case "string" -> agreeOnText(stock, wanted);
      case "integer" -> stock instanceof JsonIntegerSchema;
      case "number" -> stock instanceof JsonNumberSchema;
      case "boolean" -> stock instanceof JsonBooleanSchema;
      case "null" -> stock instanceof JsonNullSchema;
      default -> true;
    };
  }

  private boolean agreeOnFields(
      JsonObjectSchema stock, JsonNode wanted, Set<List<Object>> assumed) {
    JsonNode fields = wanted.path("properties");
    return Set.copyOf(requireNonNullElse(stock.required(), List.of()))
            .equals(Set.copyOf(Json.strings(wanted.path("required"))))
        && stock.properties().entrySet().stream()
            .allMatch(
                field ->
                    fields.has(field.getKey())
                        && agree(field.getValue(), fields.path(field.getKey()), assumed));
  }

  private static boolean agreeOnText(JsonSchemaElement stock, JsonNode wanted) {
    return wanted.has("enum")
        ? stock instanceof JsonEnumSchema names
            && names.enumValues().equals(Json.strings(wanted.path("enum")))
        : stock instanceof JsonStringSchema;
  }

  private void keepDefinitionsOf(@Nullable JsonSchemaElement kept) {
    if (kept instanceof JsonObjectSchema object) {
      object.properties().values().forEach(this::keepDefinitionsOf);
    } else if (kept instanceof JsonArraySchema array) {
      keepDefinitionsOf(array.items());
    } else if (kept instanceof JsonAnyOfSchema choice) {
      choice.anyOf().forEach(this::keepDefinitionsOf);
    } else if (kept instanceof JsonReferenceSchema reference) {
      JsonSchemaElement target = resolve(reference);
      if (target != null && definitions.putIfAbsent(reference.reference(), target) == null) {
        keepDefinitionsOf(target);
      }
    }
  }

  private @Nullable JsonSchemaElement resolve(@Nullable JsonSchemaElement element) {
    return element instanceof JsonReferenceSchema reference
        ? stockDefinitions.get(reference.reference())
        : element;
  }

  /** The stock field of this name, or of the one that a naming strategy made it from. */
  private static @Nullable JsonSchemaElement namesake(
      @Nullable JsonSchemaElement stock, String name) {
    if (!(stock instanceof JsonObjectSchema object)) {
      return null;
    }
    String plain = name.replaceAll("[-_.]", "");
    return object.properties().containsKey(name)
        ? object.properties().get(name)
        : object.properties().entrySet().stream()
            .filter(field -> field.getKey().equalsIgnoreCase(plain))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(null);
  }

  private static String nameIn(JsonNode reference) {
    String pointer = reference.path("$ref").asText();
    return pointer.substring(pointer.lastIndexOf('/') + 1);
  }
}
