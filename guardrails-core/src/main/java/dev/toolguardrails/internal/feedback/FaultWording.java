package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.repair.ValueFixes;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Types;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Says of each fault what was expected, what came, and how to fix it. Not thread-safe. */
final class FaultWording {
  private static final int QUOTED_LENGTH = 60;
  private static final int MOST_FIELDS_NAMED = 15;
  private static final int HINT_LENGTH = 300;

  private final List<Fault> faults;
  private final JsonNode arguments;
  private final Redaction redaction;
  private final JsonLimits limits;
  private final Guesses guesses;
  private final Set<Location> objectsDescribed = new HashSet<>();
  private final Set<Location> fieldsHinted = new HashSet<>();
  private final Set<Location> swallowers = new HashSet<>();

  FaultWording(Signature tool, JsonNode arguments, List<Fault> faults, JsonLimits limits) {
    this.faults = faults.subList(0, Math.min(faults.size(), Feedback.MOST_KEPT));
    this.arguments = arguments;
    this.redaction = tool.redaction();
    this.limits = limits;
    this.guesses = new Guesses(tool, arguments, limits);
  }

  List<Finding> findings() {
    return faults.stream().map(this::finding).toList();
  }

  private Finding finding(Fault fault) {
    String hint =
        fault.fields().stream()
            .filter(fieldsHinted::add)
            .flatMap(field -> guesses.at(field).hint().stream())
            .findFirst()
            .map(text -> Text.line(text, HINT_LENGTH))
            .orElse(null);
    String text =
        switch (fault.kind()) {
          case MISSING -> missing(fault);
          case UNKNOWN -> unknown(fault.at());
          case TYPE ->
              mismatch(
                  fault,
                  fault.allowed().isEmpty()
                      ? Types.describe(fault.types())
                      : Types.describe(fault.types()) + ", " + Fault.choices(fault.allowed()));
          case VALUE, CHECK ->
              mismatch(
                  fault,
                  fault.allowed().isEmpty() ? fault.expected() : Fault.choices(fault.allowed()));
          case PLACEHOLDER -> "this is the example's placeholder. Put the real value in its place.";
          case MARKUP -> "this text holds tool-call markup. Send the value alone.";
          case WINDOWS_PATH -> "if this is a Windows path, write each backslash as \\\\.";
          case RULE -> fault.expected();
        };
    String absent =
        fault.fields().size() > 1 ? "one of these is required." : "required, but missing.";
    return new Finding(
        fault.kind().code(),
        fault.fields(),
        text.isEmpty() ? absent : text,
        hint,
        !text.isEmpty() || hint != null);
  }

  /** Empty where the first line has said it all. */
  private String missing(Fault fault) {
    Optional<Location> swallower = guesses.swallower(fault);
    if (swallower.isPresent()) {
      swallowers.add(swallower.get());
      return "it ended up inside the text of "
          + swallower.get()
          + ", as markup. End that text where it should end, and send this as a JSON field of its own.";
    }
    Optional<Location> key =
        guesses.keyFor(fault).filter(at -> fields(Fault.Kind.UNKNOWN).noneMatch(at::equals));
    if (key.isPresent()) {
      return "you sent " + key.get() + " instead. Rename it.";
    }
    List<JsonNode> listed =
        fault.fields().size() == 1 ? guesses.at(fault.at()).values() : List.of();
    String expected = listed.size() > 1 ? Fault.choices(listed) : "a value";
    JsonNode sent =
        fault.fields().stream()
            .map(field -> field.in(arguments))
            .filter(value -> !value.isMissingNode())
            .findFirst()
            .orElse(MissingNode.getInstance());
    if (sent.isMissingNode()) {
      return listed.size() > 1 ? "expected " + expected + "." : "";
    }
    return "expected "
        + expected
        + ", got "
        + (sent.isNull() ? "null" : "an empty string")
        + ", which counts as missing.";
  }

  private String unknown(Location at) {
    if (at.up().isRoot() && guesses.unwrapped().isPresent()) {
      return "the arguments are wrapped in this extra key. Send its fields at the top level.";
    }
    Optional<String> meant = guesses.field(at).map(Text::name);
    if (meant.isPresent()) {
      return "unknown field. Did you mean " + meant.get() + "?";
    }
    Optional<Location> home =
        fields(Fault.Kind.MISSING)
            .filter(field -> Objects.equals(field.key(), at.key()))
            .findFirst();
    if (home.isPresent()) {
      return "this field belongs at " + home.get() + ". Move it there.";
    }
    List<Location> absent =
        fields(Fault.Kind.MISSING).filter(field -> field.up().equals(at.up())).toList();
    String fix =
        absent.size() == 1
            ? "Rename it if it stands for " + absent.get(0) + "; otherwise remove it."
            : "Remove it.";
    return "unknown field. " + fix + knownFields(at.up());
  }

  /** Once for each object. */
  private String knownFields(Location object) {
    Set<String> names = objectsDescribed.add(object) ? guesses.fieldsAt(object) : Set.of();
    return names.isEmpty() || names.size() > MOST_FIELDS_NAMED
        ? ""
        : names.stream().map(Text::name).collect(joining(", ", " The fields are: ", "."));
  }

  private String mismatch(Fault fault, String expected) {
    return "expected "
        + expected
        + ", got "
        + (fault.size() >= 0 ? String.valueOf(fault.size()) : whatCame(fault))
        + "."
        + fix(fault);
  }

  private String whatCame(Fault fault) {
    JsonNode value = fault.value();
    boolean secret = redaction.hides(fault.at());
    // Structure inside a string may be malformed, which models copy, or may hold a secret field.
    if (value.isContainerNode()
        || secret
        || swallowers.contains(fault.at())
        || (value.isTextual() && holdsStructure(value.textValue()))) {
      String kind = Types.describe(value);
      return fault.kind() == Fault.Kind.TYPE || value.isContainerNode() ? kind : "another value";
    }
    if (!value.isTextual()) {
      return Text.clip(Json.write(value), QUOTED_LENGTH);
    }
    return (fault.kind() == Fault.Kind.TYPE ? "the string " : "")
        + Text.quote(value.textValue(), QUOTED_LENGTH);
  }

  private String fix(Fault fault) {
    JsonNode value = fault.value();
    if (ValueFixes.meansNothing(value) && isOptional(fault.at())) {
      return " Leave the field out if you have no value for it.";
    }
    Optional<JsonNode> meant = guesses.value(fault);
    if (meant.isPresent()) {
      return " Did you mean " + Text.quote(meant.get().textValue(), QUOTED_LENGTH) + "?";
    }
    return fault.kind() == Fault.Kind.TYPE ? typeFix(value, fault.types()) : "";
  }

  private String typeFix(JsonNode value, int types) {
    Optional<JsonNode> unquoted =
        ValueFixes.unquoted(value, limits).filter(meant -> Types.has(types, Types.of(meant)));
    if (unquoted.isPresent()) {
      JsonNode meant = unquoted.get();
      return meant.isContainerNode()
          ? " Send the JSON "
              + (meant.isArray() ? "array" : "object")
              + " itself, not a string that holds it."
          : " Send " + (meant.isBoolean() ? "true or false" : "the number") + " without quotes.";
    }
    return value.isNull() ? "" : shapeFix(value, types);
  }

  private static String shapeFix(JsonNode value, int types) {
    if (Types.has(types, Types.ARRAY)) {
      return " Send a JSON array with one element for each item, even if there is only one.";
    }
    if (Types.has(types, Types.OBJECT) && !value.isArray()) {
      return " Send a JSON object, with no quotes around it.";
    }
    if (Types.has(types, Types.STRING)) {
      return value.isContainerNode()
          ? " Send the text as one string."
          : " Put it in double quotes.";
    }
    if (value.isArray()) {
      return " Send a single value; for several, make a call for each.";
    }
    return Types.has(types, Types.BOOLEAN) ? " Send true or false." : "";
  }

  private boolean isOptional(Location at) {
    return at.key() != null
        && !guesses
            .at(at.up())
            .fitting(at.up().in(arguments), at.up())
            .required()
            .contains(at.key());
  }

  private Stream<Location> fields(Fault.Kind kind) {
    return faults.stream()
        .filter(fault -> fault.kind() == kind)
        .flatMap(fault -> fault.fields().stream());
  }

  private static boolean holdsStructure(String text) {
    String shown = Text.clip(text, QUOTED_LENGTH);
    return shown.stripLeading().startsWith("[")
        || shown.contains("{\"")
        || shown.contains("{'")
        || shown.stripLeading().startsWith("{");
  }
}
