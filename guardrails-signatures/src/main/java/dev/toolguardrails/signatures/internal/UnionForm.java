package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A polymorphic class, whose subtype one field names. */
final class UnionForm implements Form {
  private final Class<?> type;
  private final String field;
  // Filled after construction, since a subtype may lead back here.
  private final List<Branch> branches = new ArrayList<>();

  /** A subtype with its names; the fallback is the one for a value that names none. */
  record Branch(List<String> names, BeanForm bean, boolean fallback) {}

  UnionForm(Class<?> type, String field) {
    this.type = type;
    this.field = field;
  }

  void add(Branch branch) {
    branches.add(branch);
  }

  /** The subtype that a value names. */
  Optional<BeanForm> beanOf(JsonNode value) {
    JsonNode name = value.path(field);
    return branches.stream()
        .filter(b -> Form.isGiven(name) ? b.names().contains(name.asText()) : b.fallback())
        .map(Branch::bean)
        .findFirst();
  }

  @Override
  public ObjectNode schema(Schemas schemas) {
    return schemas.recursive(
        this,
        type,
        () -> {
          ObjectNode schema = Json.object();
          ArrayNode choices = schema.putArray("anyOf");
          branches.forEach(branch -> choices.add(schema(branch, schemas)));
          return schema;
        });
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    return beanOf(value).map(bean -> bean.exact(value, at, faults)).orElse(value);
  }

  @Override
  public boolean alwaysHolds(BeanForm bean, Set<Form> seen) {
    return seen.add(this) && branches.stream().allMatch(b -> b.bean().alwaysHolds(bean, seen));
  }

  private ObjectNode schema(Branch branch, Schemas schemas) {
    ObjectNode schema = branch.bean().object(schemas);
    ObjectNode tag = Schemas.ofType("string");
    (schemas.isEnforced() ? branch.names() : branch.names().subList(0, 1))
        .forEach(tag.putArray("enum")::add);
    ObjectNode properties = Json.object().set(field, tag);
    schema
        .path("properties")
        .properties()
        .forEach(p -> properties.putIfAbsent(p.getKey(), p.getValue()));
    schema.set("properties", properties);
    boolean needed = !branch.fallback() || !schemas.isEnforced();
    if (needed && !Json.strings(schema.path("required")).contains(field)) {
      schema.withArrayProperty("required").insert(0, field);
    }
    return schema;
  }
}
