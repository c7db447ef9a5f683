package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.BlankMarker;
import dev.toolguardrails.internal.validate.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says of each fault what was expected, what came, and how to fix it. Not thread-safe. */
final class FaultWording {
  private static final int MOST_FIELDS_NAMED = 15;
  private static final int HINT_LENGTH = 300;
  private static final int DESCRIPTION_LENGTH = 100;

  /** A name that does not say what its field is for. */
  private static final Pattern VAGUE =
      Pattern.compile(
          "(?:[a-z]{0,2}|arg|argument|param|parameter|input|field|var|val|value|data)\\d*");

  /** Words that follow one field's name, and the same for a list of names. */
  record Words(String ofOne, String ofSeveral) {
    static Words of(String text) {
      return new Words(text, text);
    }
  }

  private final Signature tool;
  private final List<Fault> faults;
  private final JsonNode arguments;
  private final Guesses guesses;
  private final MismatchWording mismatches;
  private final Set<Location> fieldsHinted = new HashSet<>();

  FaultWording(Signature tool, JsonNode arguments, List<Fault> faults, JsonLimits limits) {
    this.tool = tool;
    this.faults = Feedback.kept(faults);
    this.arguments = arguments;
    this.guesses = new Guesses(tool, arguments, faults, limits);
    this.mismatches = new MismatchWording(tool, arguments, guesses, limits);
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
    Words words =
        switch (fault.kind()) {
          case MISSING -> Words.of(missing(fault));
          case UNKNOWN -> unknown(fault.at());
          case TYPE, VALUE, CHECK -> mismatches.of(fault);
          case PLACEHOLDER ->
              new Words(
                  "this is the example's placeholder. Put the real value in its place.",
                  "these are the example's placeholders. Put the real values in their place.");
          case MARKUP -> Words.of(markup(fault));
          case WINDOWS_PATH ->
              Words.of(
                  "its backslashes were read as escapes, such as \\t for a tab."
                      + " If this is a Windows path, write each backslash as \\\\.");
          case RULE -> Words.of(fault.expected());
        };
    boolean saysMore = !words.ofOne().isEmpty();
    if (!saysMore) {
      words = Words.of(absent(fault));
    }
    return new Finding(
        fault.kind().code(),
        fault.fields().stream().map(field -> Withheld.masked(field, tool)).toList(),
        words.ofOne(),
        words.ofSeveral(),
        hint,
        saysMore || hint != null);
  }

  /** Empty where the first line has said it all. */
  private String missing(Fault fault) {
    List<Location> strays =
        guesses.movesInto(fault).stream()
            .map(Guesses.Move::from)
            .filter(from -> fields(Fault.Kind.UNKNOWN).noneMatch(from::equals))
            .toList();
    if (!strays.isEmpty()) {
      return guesses.move(strays.get(0)).orElseThrow().isRenaming()
          ? "you sent " + names(strays.subList(0, 1)) + " instead. Rename it."
          : "you sent "
              + names(strays)
              + " beside it; move these inside "
              + names(fault.fields())
              + ".";
    }
    Optional<Location> blank =
        fault.fields().stream().filter(field -> !field.in(arguments).isMissingNode()).findFirst();
    if (blank.isPresent()) {
      return blank(fault, blank.get());
    }
    List<JsonNode> listed = choices(fault);
    String description = description(fault) + mismatches.leaveOut(fault.at()).ofOne();
    boolean exampleLists = listed.isEmpty() || (tool.example() == null && Holes.canList(listed));
    return exampleLists && description.isEmpty() ? "" : absent(fault) + description;
  }

  private String absent(Fault fault) {
    if (fault.fields().size() > 1) {
      return "one of these is required.";
    }
    List<JsonNode> listed = choices(fault);
    return listed.isEmpty() ? "required, but missing." : "expected " + Fault.choices(listed) + ".";
  }

  private String blank(Fault fault, Location at) {
    JsonNode sent = fault.value().isMissingNode() ? at.in(arguments) : fault.value();
    List<JsonNode> listed = choices(fault);
    String instead = mismatches.leaveOut(at).ofOne();
    return "expected "
        + (listed.isEmpty() ? "a value" : Fault.choices(listed))
        + ", got "
        + Blanks.describe(sent)
        + ", which counts as missing."
        + description(fault)
        + instead
        + (fault.offersMarker()
            ? " If you really mean a blank, send \""
                + BlankMarker.TEXT
                + "\" followed by any white space you want, inside the quotes."
            : "");
  }

  private List<JsonNode> choices(Fault fault) {
    List<JsonNode> listed =
        fault.fields().size() == 1 ? guesses.at(fault.at()).values() : List.of();
    return listed.size() > 1 ? listed : List.of();
  }

  private String description(Fault fault) {
    if (fault.fields().size() > 1
        || !VAGUE.matcher(Spelling.squash(Holes.name(fault.at()))).matches()) {
      return "";
    }
    return guesses
        .at(fault.at())
        .description()
        .map(text -> Text.line(text, DESCRIPTION_LENGTH))
        .filter(text -> !text.isEmpty())
        .map(text -> " Its description: \"" + Text.escape(text) + "\"")
        .orElse("");
  }

  private String markup(Fault fault) {
    return fault.swallowed().isEmpty()
        ? "the text ends in a control token of yours. Send the value without it."
        : "the text runs on into tool-call markup, which swallowed "
            + names(fault.swallowed())
            + ". End the text where it should end, and send "
            + (fault.swallowed().size() == 1 ? "that" : "each")
            + " as a JSON field of its own.";
  }

  private Words unknown(Location at) {
    if (at.up().isRoot() && guesses.unwrapped().isPresent()) {
      return Words.of(
          "the arguments are wrapped in this extra key. Send its fields at the top level.");
    }
    Optional<Guesses.Move> move = guesses.move(at);
    if (move.isPresent()) {
      return moved(move.get());
    }
    if (guesses.steers(at)) {
      String known = knownFields(at.up());
      return new Words(
          "unknown field, so the tool would not do what it asks. Remove it only if the call is"
              + " right without it; otherwise tell the user."
              + known,
          "unknown fields, so the tool would not do what they ask. Remove them only if the call is"
              + " right without them; otherwise tell the user."
              + known);
    }
    List<String> absent =
        fields(Fault.Kind.MISSING)
            .filter(field -> field.up().equals(at.up()))
            .map(field -> Text.name(String.valueOf(field.key())))
            .toList();
    String known = knownFields(at.up());
    return absent.size() == 1
        ? new Words(
            "unknown field. Rename it if it stands for "
                + absent.get(0)
                + "; otherwise remove it."
                + known,
            "unknown fields. Rename one if it stands for "
                + absent.get(0)
                + "; otherwise remove it."
                + known)
        : new Words(
            "unknown field. Remove it, unless the call would be wrong without it." + known,
            "unknown fields. Remove them, unless the call would be wrong without them." + known);
  }

  private Words moved(Guesses.Move move) {
    if (move.isRenaming()) {
      return Words.of(
          "unknown field. Did you mean " + Text.name(String.valueOf(move.to().key())) + "?");
    }
    Location home = move.to().up();
    String where = home.isRoot() ? "to the top level." : "inside " + names(List.of(home)) + ".";
    return new Words("not a field here; move it " + where, "not fields here; move these " + where);
  }

  private String knownFields(Location object) {
    Set<String> names = guesses.fieldsAt(object);
    return names.isEmpty() || names.size() > MOST_FIELDS_NAMED
        ? ""
        : names.stream().map(Text::name).collect(joining(", ", " The fields are: ", "."));
  }

  private String names(List<Location> places) {
    return places.stream()
        .limit(Feedback.MOST_LISTED)
        .map(place -> Withheld.masked(place, tool).toString())
        .collect(joining(", "));
  }

  private Stream<Location> fields(Fault.Kind kind) {
    return faults.stream()
        .filter(fault -> fault.kind() == kind)
        .flatMap(fault -> fault.fields().stream());
  }
}
