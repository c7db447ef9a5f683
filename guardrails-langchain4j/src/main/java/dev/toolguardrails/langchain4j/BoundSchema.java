package dev.toolguardrails.langchain4j;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.langchain4j.agent.tool.P;
import dev.toolguardrails.internal.json.Json;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Corrects the schema generated for a {@code @Tool} method to what LangChain4j binds. It advertises
 * a class's own declared fields but binds with Jackson, so the two disagree on inherited, renamed
 * and {@code Optional} fields, and on JDK types, whose private fields it advertises.
 */
final class BoundSchema {
  private static final Set<String> OPTIONAL_TIME_FIELDS = Set.of("second", "nano");

  private final JsonNode definitions;
  private final Set<String> correctedDefinitions = new HashSet<>();

  private BoundSchema(JsonNode definitions) {
    this.definitions = definitions;
  }

  static ObjectNode of(ObjectNode advertised, Method method) {
    try {
      ObjectNode schema = advertised.deepCopy();
      correct(schema, method);
      return schema;
    } catch (IllegalArgumentException | IllegalStateException unbindable) {
      // LangChain4j reports the class when that tool is called; the other tools must go on working.
      return advertised;
    }
  }

  private static void correct(ObjectNode schema, Method method) {
    BoundSchema bound = new BoundSchema(schema.path("$defs"));
    for (Parameter parameter : method.getParameters()) {
      if (schema.path("properties").get(nameOf(parameter)) instanceof ObjectNode property) {
        bound.correctParameter(property, Binding.typeOf(parameter.getParameterizedType()));
      }
    }
  }

  private static String nameOf(Parameter parameter) {
    P annotation = parameter.getAnnotation(P.class);
    return annotation == null || annotation.name().isBlank()
        ? parameter.getName()
        : annotation.name();
  }

  /** Unlike a field, a parameter takes no date as an ISO string, and an enum only by its name. */
  private void correctParameter(ObjectNode schema, JavaType declared) {
    JavaType type = Binding.withoutOptional(declared);
    if (Binding.isLocalTemporal(type)) {
      makeSecondsOptional(schema);
    } else if (!type.isEnumType()) {
      correctValue(schema, type);
    }
  }

  private void correctValue(ObjectNode schema, JavaType type) {
    if (Binding.isCustom(type)) {
      replace(schema, Json.object());
    } else if (Binding.isLocalTemporal(type)) {
      makeSecondsOptional(schema);
      schema.putArray("type").add("object").add("string");
    } else if (schema.get("items") instanceof ObjectNode items && type.isContainerType()) {
      correctValue(items, type.getContentType());
    } else if (!Binding.isBean(type)) {
      correctLeaf(schema, type);
    } else if (schema.has("$ref")) {
      correctDefinition(schema.path("$ref").asText(), type);
    } else if (schema.has("anyOf")) {
      correctBranches(schema.path("anyOf"), Binding.subtypes(type));
    } else {
      correctBean(schema, type);
    }
  }

  private static void correctLeaf(ObjectNode schema, JavaType type) {
    if (schema.has("$ref") || schema.path("type").asText().equals("object")) {
      replace(schema, outline(type));
    }
  }

  private void correctDefinition(String reference, JavaType type) {
    String name = reference.substring(reference.lastIndexOf('/') + 1);
    if (correctedDefinitions.add(name) && definitions.get(name) instanceof ObjectNode definition) {
      correctValue(definition, type);
    }
  }

  private void correctBranches(JsonNode branches, List<JavaType> subtypes) {
    if (branches.size() == subtypes.size()) {
      for (int i = 0; i < subtypes.size(); i++) {
        correctValue((ObjectNode) branches.get(i), subtypes.get(i));
      }
    }
  }

  private void correctBean(ObjectNode schema, JavaType type) {
    Binding.Bean bean = Binding.bean(type);
    ObjectNode unclaimed = schema.withObjectProperty("properties");
    Set<String> advertisedRequired = Set.copyOf(Json.strings(schema.path("required")));
    boolean creatorRenames =
        bean.properties().stream().anyMatch(p -> p.ofCreator() && !unclaimed.has(p.javaName()));
    ObjectNode properties = schema.putObject("properties");
    schema.putArray("required");

    for (Binding.Property property : bean.properties()) {
      ObjectNode value = propertySchema(unclaimed.remove(property.javaName()), property);
      property.names().forEach(name -> properties.set(name, value));
      // A field that a creator fills under another name cannot be told from one left out.
      boolean perhapsRenamed = creatorRenames && !property.ofCreator();
      if (advertisedRequired.contains(property.javaName())
          && !property.type().hasRawClass(Optional.class)
          && !perhapsRenamed) {
        requireOne(schema, property.names());
      }
    }
    // What is left is a subtype's discriminator, or a field that Jackson ignores.
    for (String name : Json.keys(unclaimed)) {
      properties.putIfAbsent(name, unclaimed.get(name));
      if (advertisedRequired.contains(name) && !Binding.declaresField(type, name)) {
        requireOne(schema, List.of(name));
      }
    }
    bean.ignored().forEach(name -> properties.putIfAbsent(name, Json.object()));
    if (bean.open()) {
      schema.put("additionalProperties", true);
    }
  }

  private ObjectNode propertySchema(@Nullable JsonNode advertised, Binding.Property property) {
    if (property.custom()) {
      return Json.object();
    }
    if (advertised instanceof ObjectNode schema) {
      correctValue(schema, property.type());
      return schema;
    }
    return outline(property.type());
  }

  private static void requireOne(ObjectNode schema, List<String> names) {
    if (names.size() == 1) {
      schema.withArrayProperty("required").add(names.get(0));
    } else {
      ArrayNode choices = schema.withArrayProperty("allOf").addObject().putArray("anyOf");
      names.forEach(name -> choices.addObject().putArray("required").add(name));
    }
  }

  /** Only the JSON type: the model was never told more about this value. */
  private static ObjectNode outline(JavaType type) {
    ObjectNode schema = Json.object();
    Binding.jsonType(Binding.withoutOptional(type)).ifPresent(name -> schema.put("type", name));
    return schema;
  }

  private static void makeSecondsOptional(JsonNode schema) {
    if (schema instanceof ObjectNode object && object.has("required")) {
      List<String> required = Json.strings(object.path("required"));
      ArrayNode kept = object.putArray("required");
      required.stream().filter(name -> !OPTIONAL_TIME_FIELDS.contains(name)).forEach(kept::add);
      object.path("properties").forEach(BoundSchema::makeSecondsOptional);
    }
  }

  private static void replace(ObjectNode schema, ObjectNode replacement) {
    schema.retain("description").setAll(replacement);
  }
}
