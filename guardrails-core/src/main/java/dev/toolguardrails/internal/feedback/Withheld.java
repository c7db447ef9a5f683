package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.validate.Shape;
import java.util.HashSet;
import java.util.Set;

/** What of one call a message may not repeat, also after a fix has moved it. Not thread-safe. */
final class Withheld {
  private final Redaction redaction;
  private final Shape shape;
  private final JsonNode draft;
  private final JsonNode masked;
  private final Set<String> texts = new HashSet<>();

  /** The secrets of a draft, and of the arguments that it was made from. */
  Withheld(Signature tool, JsonNode draft, JsonNode sent) {
    this.redaction = tool.redaction();
    this.shape = tool.validator().shape();
    this.draft = draft;
    this.masked = redaction.apply(draft);
    collect(sent, redaction.apply(sent));
  }

  /** A place as messages and logs name it: the keys of a secret map are secrets too. */
  static Location masked(Location at, Signature tool) {
    if (at.isRoot() || !tool.redaction().hides(at.up())) {
      return at;
    }
    String key = at.key();
    boolean shown = key == null || declares(tool.validator().shape().at(at.up()), key);
    return new Location(masked(at.up(), tool), shown ? key : Redaction.MASK, at.index());
  }

  /** Whether a schema names the key, which is otherwise the model's own text. */
  static boolean declares(Shape object, String key) {
    return object.fieldNames().contains(key) || object.required().contains(key);
  }

  /** Whether a value of the draft must go as a whole. A container that stays may hold secrets. */
  boolean hides(JsonNode value, Location at) {
    if (mayStandForSecret(at)) {
      return true;
    }
    boolean isMasked = !at.in(masked).equals(value);
    if (value.isValueNode()) {
      return !value.isNull() && (isMasked || texts.contains(value.asText()));
    }
    if (at.in(masked).isContainerNode()) {
      return false;
    }
    Shape place = shape.at(at);
    return !DraftWriter.hasHole(value)
        || !Json.keys(value).stream().allMatch(key -> declares(place, key));
  }

  /** An open object takes any key, and so a misspelling of a secret field's name. */
  private boolean mayStandForSecret(Location at) {
    if (at.key() == null) {
      return false;
    }
    Shape object = shape.at(at.up());
    Set<String> secret = new HashSet<>(object.fieldNames());
    secret.addAll(object.required());
    secret.removeIf(name -> !redaction.hides(name));
    return !declares(object, at.key())
        && (redaction.resemblesSecret(at.key())
            || secret.stream().anyMatch(name -> isAbsent(at.up().field(name))));
  }

  private boolean isAbsent(Location at) {
    return at.in(draft).isMissingNode() || at.in(draft) instanceof Hole;
  }

  private void collect(JsonNode value, JsonNode shown) {
    if (value.isObject()) {
      value.properties().forEach(field -> collect(field.getValue(), shown.path(field.getKey())));
    } else if (value.isArray()) {
      for (int i = 0; i < value.size(); i++) {
        collect(value.get(i), shown.path(i));
      }
    } else if (!value.isBoolean() && !Blanks.isEmpty(value) && !value.equals(shown)) {
      texts.add(value.asText());
    }
  }
}
