package dev.toolguardrails.signatures.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An enum, by the names that the binder takes for each constant in this place.
 *
 * @param shown one name for each constant
 * @param taken every name, with what the binder is given for it
 * @param open whether the enum's own factory may know more names
 */
record EnumForm(List<JsonNode> shown, Map<JsonNode, JsonNode> taken, boolean open, Probe probe)
    implements Form {

  static Form of(Class<?> type, Probe probe, Dialect dialect) {
    List<JsonNode> javaNames = new ArrayList<>();
    List<JsonNode> jsonNames = new ArrayList<>();
    Map<JsonNode, JsonNode> taken = new LinkedHashMap<>();
    for (Object constant : type.getEnumConstants()) {
      List<JsonNode> names = names((Enum<?>) constant, dialect);
      List<JsonNode> binding =
          names.stream().filter(name -> probe.attempt(name).equals(Optional.of(constant))).toList();
      binding.forEach(name -> taken.put(name, name));
      if (!binding.isEmpty()) {
        jsonNames.add(binding.get(0));
      }
      binding.stream()
          .filter(TextNode.valueOf(((Enum<?>) constant).name())::equals)
          .forEach(javaNames::add);
      // A constant that is written as a number is taken as one, but never as its ordinal.
      JsonNode written = written(constant, dialect);
      if (written.isNumber() && binding.contains(TextNode.valueOf(written.asText()))) {
        taken.put(written, TextNode.valueOf(written.asText()));
      }
    }
    boolean open =
        Stream.of(type.getDeclaredMethods())
            .anyMatch(m -> m.isAnnotationPresent(JsonCreator.class));
    if (taken.isEmpty()) {
      return new OpaqueForm();
    }
    return new EnumForm(
        javaNames.size() == jsonNames.size() ? javaNames : jsonNames, taken, open, probe);
  }

  @Override
  public ObjectNode schema(Schemas schemas) {
    boolean numbers = schemas.isEnforced() && taken.keySet().stream().anyMatch(JsonNode::isNumber);
    ObjectNode schema = numbers ? Schemas.ofType("string", "number") : Schemas.ofType("string");
    if (!schemas.isEnforced()) {
      schema.putArray("enum").addAll(shown);
    } else if (open) {
      schema.putArray("examples").addAll(shown);
    } else {
      schema
          .putArray("enum")
          .addAll(Stream.concat(shown.stream(), taken.keySet().stream()).distinct().toList());
    }
    return schema;
  }

  @Override
  public JsonNode exact(JsonNode value, Location at, Faults faults) {
    for (Map.Entry<JsonNode, JsonNode> name : taken.entrySet()) {
      if (isSame(name.getKey(), value)) {
        return name.getValue();
      }
    }
    if (faults.areWanted() && (isOrdinal(value) || !probe.takes(value))) {
      faults.expect(at, "one of " + shown.stream().map(Json::write).collect(joining(", ")));
    }
    return value;
  }

  private boolean isOrdinal(JsonNode value) {
    return !open && NumberForm.in(value).isPresent();
  }

  private static boolean isSame(JsonNode name, JsonNode value) {
    return (name.isNumber() && value.isNumber())
        ? name.decimalValue().compareTo(value.decimalValue()) == 0
        : name.equals(value);
  }

  private static List<JsonNode> names(Enum<?> constant, Dialect dialect) {
    Field field = requireNonNull(Members.field(constant.getDeclaringClass(), constant.name()));
    JsonAlias aliases = field.getAnnotation(JsonAlias.class);
    return Stream.concat(
            Stream.of(written(constant, dialect).asText(), constant.name()),
            aliases == null ? Stream.empty() : Stream.of(aliases.value()))
        .distinct()
        .<JsonNode>map(TextNode::valueOf)
        .toList();
  }

  private static JsonNode written(Object constant, Dialect dialect) {
    return Json.parse(dialect.write(constant));
  }
}
