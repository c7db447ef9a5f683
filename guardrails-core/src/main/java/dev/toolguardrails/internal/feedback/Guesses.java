package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.repair.KeyFixes;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Shape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the model probably meant where repair may not assume it. Not thread-safe. */
final class Guesses {
  private final JsonNode arguments;
  private final Shape shape;
  private final Redaction redaction;
  private final JsonLimits limits;

  Guesses(Signature tool, JsonNode arguments, JsonLimits limits) {
    this.arguments = arguments;
    this.shape = tool.validator().shape();
    this.redaction = tool.redaction();
    this.limits = limits;
  }

  /** The real arguments, if they stand under a single extra key. */
  Optional<ObjectNode> unwrapped() {
    Set<String> fields = shape.fieldNames();
    return KeyFixes.wrapped(arguments, shape, limits)
        .filter(inside -> Json.keys(inside).stream().anyMatch(fields::contains));
  }

  /** The absent field that an unknown key is a misspelling of. */
  Optional<String> field(Location unknown) {
    JsonNode object = unknown.up().in(arguments);
    return Spelling.nearest(
        String.valueOf(unknown.key()),
        fieldsAt(unknown.up()).stream().filter(name -> !object.has(name)).toList());
  }

  /** The undeclared key that stands for a missing field, which an open object does not report. */
  Optional<Location> keyFor(Fault missing) {
    Location parent = missing.at().up();
    Set<String> declared = fieldsAt(parent);
    return parent.in(arguments).properties().stream()
        .map(Map.Entry::getKey)
        .filter(key -> !declared.contains(key))
        .limit(Feedback.MOST_KEPT)
        .map(parent::field)
        .filter(key -> field(key).map(parent::field).filter(missing.fields()::contains).isPresent())
        .findFirst();
  }

  /** The listed value that a string is a misspelling of. That of a secret would give it away. */
  Optional<JsonNode> value(Fault fault) {
    if (!fault.value().isTextual() || redaction.hides(fault.at())) {
      return Optional.empty();
    }
    List<String> listed =
        fault.allowed().stream().filter(JsonNode::isTextual).map(JsonNode::textValue).toList();
    return Spelling.nearest(fault.value().textValue(), listed).map(TextNode::valueOf);
  }

  /** The sibling whose text swallowed a missing field along with the markup around it. */
  Optional<Location> swallower(Fault missing) {
    String name = missing.at().key();
    List<String> tags =
        List.of(
            "name=\"" + name + "\"",
            "<parameter=" + name + ">",
            "<" + name + ">",
            "<arg_key>" + name + "<");
    Location parent = missing.at().up();
    return parent.in(arguments).properties().stream()
        .filter(
            field ->
                field.getValue().isTextual()
                    && field.getValue().textValue().contains("</")
                    && tags.stream().anyMatch(field.getValue().textValue()::contains))
        .findFirst()
        .map(field -> parent.field(field.getKey()));
  }

  /** The fields of the object at a place, in the branch that the arguments take. */
  Set<String> fieldsAt(Location object) {
    return at(object).fitting(object.in(arguments), object).fieldNames();
  }

  Shape at(Location location) {
    return shape.at(location, arguments);
  }
}
