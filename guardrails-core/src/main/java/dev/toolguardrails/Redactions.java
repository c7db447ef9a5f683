package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.validate.Conventions;
import dev.toolguardrails.internal.validate.ObjectRules;
import dev.toolguardrails.internal.validate.Schema;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Validator;
import dev.toolguardrails.policy.Level;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Works out what is secret in one call, for its events, log lines and fixtures alike. Faults move
 * secrets: under a wrong name, into an unknown field, or into another field's text. This goes by
 * the schema and not by the faults that were found, since a denial or a relaxed level finds none.
 */
final class Redactions {
  private final RuleBook book;

  Redactions(RuleBook book) {
    this.book = book;
  }

  /** What hides the fields that are marked or named as secrets. */
  Redaction marked(Review review) {
    boolean ownIsEnough =
        review.target().exists()
            && review.tool().declaredName() != null
            && review.target().replacement() == null;
    return ownIsEnough
        ? review.tool().redaction()
        : book.redactionOfAll().plus(review.tool().redaction());
  }

  /** What also hides the fields that a secret may have ended up in. */
  Redaction of(Review review, JsonNode arguments) {
    Redaction marked = marked(review);
    boolean passedAsItIs =
        !review.isBlocked()
            && review.findings().isEmpty()
            && review.strictness() != null
            && review.strictness().level() != Level.DISABLED;
    if (passedAsItIs && !marked.hasMarkedNames() && review.inner().isEmpty()) {
      return marked;
    }
    Set<String> suspects = new HashSet<>();
    ArgumentRules.Rules rules = review.tool().rules().forCall(review.call(), arguments);
    Validator validator = rules.signature().validator();
    try {
      new Search(marked, validator.conventions(), suspects)
          .in(arguments, Location.ROOT, validator.shape());
    } catch (RuntimeException e) {
      suspects.addAll(Json.keys(arguments));
    }
    ToolRules.Carrier carrier = rules.carrier();
    if (carrier != null && review.inner().isEmpty()) {
      // The calls inside were never looked at, so nothing says which of their fields are known.
      suspects.add(carrier.argumentsField());
    }
    Redaction all = marked.plus(suspects);
    for (Review.Inner inner : review.inner()) {
      all = all.plus(of(inner.review(), inner.position().arguments().in(arguments)));
    }
    return all;
  }

  private record Search(Redaction marked, Conventions conventions, Set<String> suspects) {

    void in(JsonNode value, Location at, Shape place) {
      Shape shape = place.fitting(value, at);
      for (int i = 0; value.isArray() && i < value.size(); i++) {
        if (value.get(i).isContainerNode()) {
          in(value.get(i), at.item(i), shape.item(i));
        }
      }
      if (!value.isObject()) {
        return;
      }
      boolean lacksSecret =
          shape.required().stream().anyMatch(name -> !value.hasNonNull(name) && marked.hides(name));
      boolean closed = isClosed(shape, at);
      Set<String> declared = shape.fieldNames();
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        String name = field.getKey();
        if (lacksSecret
            || (!declared.contains(name) && isSuspect(name, shape.field(name), closed))) {
          suspects.add(name);
        } else if (field.getValue().isContainerNode()) {
          in(field.getValue(), at.field(name), shape.field(name));
        }
      }
    }

    private boolean isSuspect(String undeclared, Shape field, boolean closed) {
      return (field.isDeclared() ? field.types() == 0 : closed)
          || marked.resemblesSecret(undeclared);
    }

    private boolean isClosed(Shape shape, Location at) {
      return !conventions.plain()
          && !conventions.allowsUndeclared()
          && shape.certain(Schema::object).stream()
              .anyMatch(
                  rules ->
                      rules.origin() == ObjectRules.Origin.LISTING
                          && (at.isRoot() || !rules.properties().isEmpty()));
    }
  }
}
