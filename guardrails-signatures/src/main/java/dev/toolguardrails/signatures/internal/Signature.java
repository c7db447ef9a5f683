package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.schema.BindingCheck;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a Java method or function takes as a tool. Immutable and thread-safe. */
public final class Signature implements BindingCheck {
  private final Form form;
  private final List<Input> inputs;
  private final @Nullable CustomConstraints custom;
  private final List<String> problems;
  private final String schema;
  private final String advertisedSchema;

  Signature(
      Form form, List<Input> inputs, @Nullable CustomConstraints custom, List<String> problems) {
    this.form = form;
    this.inputs = List.copyOf(inputs);
    this.custom = custom;
    this.problems = List.copyOf(problems);
    schema = Schemas.enforced(form);
    advertisedSchema = Schemas.advertised(form);
  }

  /** The JSON Schema to enforce, which has every spelling that binds. */
  public String schema() {
    return schema;
  }

  /** The JSON Schema to show the model, which has one spelling of each value. */
  public String advertisedSchema() {
    return advertisedSchema;
  }

  /** A sentence for the developer on each part that cannot work as it is written. */
  public List<String> problems() {
    return problems;
  }

  /**
   * The arguments as the binder needs them to give the tool exactly their values. They come back as
   * they are if nothing needs to change, or if they are not JSON.
   */
  public String toBinder(String argumentsJson) {
    JsonNode given;
    try {
      given = Json.parse(argumentsJson);
    } catch (JsonSyntaxException malformed) {
      return argumentsJson;
    }
    JsonNode exact = exact(given, Faults.ignored());
    return exact.equals(given) ? argumentsJson : Json.write(exact);
  }

  /** What the binder itself throws for these arguments, after {@link #toBinder}. */
  public Optional<RuntimeException> bindingFailure(JsonNode arguments) {
    JsonNode exact = exact(arguments, Faults.ignored());
    try {
      inputs.forEach(input -> input.bind(exact));
      return Optional.empty();
    } catch (RuntimeException e) {
      return Optional.of(e);
    }
  }

  /** Why a binder refused these arguments, on one line that quotes none of their values. */
  public static String reasonOf(Throwable failure, String argumentsJson) {
    try {
      return BindingFailure.reason(failure)
          .map(words -> Reasons.withoutValues(words, Json.parse(argumentsJson)))
          .orElse("");
    } catch (JsonSyntaxException malformed) {
      return "they are not JSON";
    }
  }

  @Override
  public Map<String, String> expectations(JsonNode arguments) {
    Faults faults = Faults.kept();
    JsonNode exact = exact(arguments, faults);
    @Nullable Object[] bound = new Object[inputs.size()];
    for (int i = 0; i < bound.length; i++) {
      Input input = inputs.get(i);
      if (!faults.hasWithin(input.at()) && (custom != null || input.needsTrial())) {
        try {
          bound[i] = input.bind(exact);
          if (input.isRounded(exact, bound[i])) {
            faults.expect(
                input.at(), "a number of at most 15 digits, as the tool would round this one");
          }
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
          BindingFailure.report(e, input.at(), arguments, faults);
        }
      }
    }
    if (custom != null && faults.isEmpty()) {
      custom.check(inputs, bound, arguments, faults);
    }
    return faults.byPointer();
  }

  private JsonNode exact(JsonNode arguments, Faults faults) {
    JsonNode exact = form.exact(arguments, Location.ROOT, faults);
    // The form of a parameter list returns an object of its own making.
    if (exact instanceof ObjectNode object) {
      inputs.forEach(input -> input.spellIn(object));
    }
    return exact;
  }
}
