package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes one JSON Schema. Only a form that contains itself goes under {@code $defs}. */
final class Schemas {
  private final boolean enforced;
  private final ObjectNode definitions = Json.object();
  private final IdentityHashMap<Form, String> names = new IdentityHashMap<>();
  private final Set<Form> open = Collections.newSetFromMap(new IdentityHashMap<>());

  private Schemas(boolean enforced) {
    this.enforced = enforced;
  }

  static String enforced(Form root) {
    return new Schemas(true).document(root);
  }

  static String advertised(Form root) {
    return new Schemas(false).document(root);
  }

  static ObjectNode ofType(String... types) {
    ObjectNode schema = Json.object();
    if (types.length == 1) {
      return schema.put("type", types[0]);
    }
    Stream.of(types).forEach(schema.putArray("type")::add);
    return schema;
  }

  static ObjectNode orNull(ObjectNode schema) {
    if (schema.has("$ref")) {
      ObjectNode either = Json.object();
      either.putArray("anyOf").add(schema).add(ofType("null"));
      return either;
    }
    if (schema.get("anyOf") instanceof ArrayNode branches) {
      branches.add(ofType("null"));
    }
    if (schema.get("enum") instanceof ArrayNode values) {
      values.addNull();
    }
    JsonNode type = schema.path("type");
    if (type instanceof ArrayNode types) {
      types.add("null");
    } else if (type.isTextual()) {
      schema.putArray("type").add(type).add("null");
    }
    return schema;
  }

  boolean isEnforced() {
    return enforced;
  }

  /** The schema of a form that may be met again while it is written. */
  ObjectNode recursive(Form form, Class<?> type, Supplier<ObjectNode> body) {
    if (names.containsKey(form) || !open.add(form)) {
      return reference(form, type);
    }
    ObjectNode schema = body.get();
    open.remove(form);
    if (!names.containsKey(form)) {
      return schema;
    }
    definitions.set(names.get(form), schema);
    return reference(form, type);
  }

  private ObjectNode reference(Form form, Class<?> type) {
    if (!names.containsKey(form)) {
      String name = type.getSimpleName().replaceAll("\\W", "_");
      names.put(form, names.containsValue(name) ? name + "-" + names.size() : name);
    }
    return Json.object().put("$ref", "#/$defs/" + names.get(form));
  }

  private String document(Form root) {
    ObjectNode schema = root.schema(this);
    if (names.containsKey(root)) {
      schema = definitions.path(names.get(root)).deepCopy();
    }
    if (!definitions.isEmpty()) {
      schema.set("$defs", definitions);
    }
    return Json.write(schema);
  }
}
