package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.repair.KeyFixes;
import dev.toolguardrails.internal.repair.LenientReader;
import dev.toolguardrails.internal.repair.Slip;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What can be kept of arguments that cannot be repaired, for an example alone. Whatever is in doubt
 * becomes a {@link Hole}, so that no field the model named goes missing. Not thread-safe.
 */
final class Salvage {
  private static final int MOST_FIELDS = 100;
  private static final int LONGEST_KEPT = 4_000;

  /** A word that stands as a key does in JSON, Python, YAML or markup. */
  private static final Pattern KEY =
      Pattern.compile(
          "(?<![\\w-])[\\w-]{1,80}+(?= ?[\"':=<>\\\\])", Pattern.UNICODE_CHARACTER_CLASS);

  private static final Pattern NEXT_KEY = Pattern.compile("\\s*+[\"']?([\\w-]{1,80}+)[\"']?\\s*+:");

  private static final Pattern JUNK = Pattern.compile("[\\s}\\])`;]*+(?:<[^<>=]*+>\\s*+){0,3}");

  private final Shape shape;
  private final Holes holes;
  private final JsonLimits limits;

  Salvage(Signature tool, JsonLimits limits) {
    this.shape = tool.validator().shape();
    this.holes = new Holes(tool);
    this.limits = limits;
  }

  /** The object that a text spells, if it has just one reading. */
  static Optional<ObjectNode> read(String text, JsonLimits limits) {
    try {
      LenientReader.Reading reading = LenientReader.arguments(text, limits);
      return reading.value() instanceof ObjectNode object
              && !reading.slips().contains(Slip.MIXED_LINE_BREAKS)
          ? Optional.of(object)
          : Optional.empty();
    } catch (JsonSyntaxException e) {
      return Optional.empty();
    }
  }

  /** The words of any text that may be keys. */
  static Stream<String> keysIn(String text) {
    return KEY.matcher(text).results().map(MatchResult::group);
  }

  /** Of text that is not one JSON object. */
  ObjectNode of(String text) {
    return of(text, Map.of());
  }

  /** The same, where the text may know some of the tool's fields by their old names. */
  ObjectNode of(String text, Map<String, String> renamed) {
    ObjectNode kept = Json.object();
    if (text.length() <= limits.length()) {
      BareWords words = BareWords.in(text);
      Optional<ObjectNode> whole = read(words.quoted(), limits);
      if (whole.isPresent()) {
        restore(whole.get(), Location.ROOT, whole.get(), words);
        return whole.get();
      }
      String stripped = text.strip();
      Optional<ObjectNode> complete = beforeJunk(stripped);
      if (complete.isPresent()) {
        return complete.get();
      }
      kept = leadingFields(stripped);
      for (String key : topLevelKeys(stripped)) {
        kept.putIfAbsent(key, hole(renamed.getOrDefault(key, key)));
      }
    }
    KeyFixes.rename(kept, renamed);
    return withFieldsNamed(keysIn(text).map(key -> renamed.getOrDefault(key, key)), kept);
  }

  /** Of arguments that may be too large to copy: the fields that are not. */
  Optional<ObjectNode> outline(JsonNode arguments, List<Fault> faults) {
    if (arguments.size() > MOST_FIELDS) {
      return Optional.empty();
    }
    Set<Location> faulty = new HashSet<>();
    faults.forEach(fault -> faulty.addAll(fault.at().steps()));
    ObjectNode outline = Json.object();
    for (Map.Entry<String, JsonNode> field : arguments.properties()) {
      JsonNode value = field.getValue();
      outline.set(
          field.getKey(),
          DraftWriter.fits(value, LONGEST_KEPT)
              ? value
              : Hole.sent(value, faulty.contains(Location.ROOT.field(field.getKey()))));
    }
    return Optional.of(outline);
  }

  /** Adds a hole for each of the tool's fields that one of the keys names. */
  ObjectNode withFieldsNamed(Stream<String> keys, ObjectNode arguments) {
    Map<String, String> absent = new HashMap<>();
    shape.fieldNames().stream()
        .filter(name -> !arguments.has(name))
        .forEach(name -> absent.put(Spelling.squash(name), name));
    keys.takeWhile(key -> !absent.isEmpty())
        .flatMap(key -> Stream.ofNullable(absent.remove(Spelling.squash(key))))
        .forEach(name -> arguments.set(name, hole(name)));
    return arguments;
  }

  /** An object that is followed by nothing that could be more arguments, such as a spare brace. */
  private Optional<ObjectNode> beforeJunk(String text) {
    return valueAt(text, 0)
        .filter(start -> JUNK.matcher(text).region(start.end(), text.length()).matches())
        .map(start -> start.value() instanceof ObjectNode object ? object : null);
  }

  /** A value is whole if the next key follows it, so the last field is always a hole. */
  private ObjectNode leadingFields(String text) {
    ObjectNode fields = Json.object();
    Set<String> seen = new HashSet<>();
    Optional<JsonReader.Prefix> key = text.startsWith("{") ? keyAt(text, 1) : Optional.empty();
    while (key.isPresent() && seen.size() < MOST_FIELDS) {
      String name = key.get().value().asText();
      Optional<JsonReader.Prefix> value = valueAt(text, key.get().end() + 1);
      key =
          value
              .filter(it -> text.startsWith(",", it.end()))
              .flatMap(it -> keyAt(text, it.end() + 1));
      fields.set(
          name, seen.add(name) && key.isPresent() ? value.orElseThrow().value() : hole(name));
    }
    return key.isPresent() ? Json.object() : fields;
  }

  /** In any quotes or none, and past a value that cannot be read. The tool may not know them. */
  private static List<String> topLevelKeys(String text) {
    List<String> keys = new ArrayList<>();
    Matcher key = NEXT_KEY.matcher(text);
    int depth = text.startsWith("{") ? 0 : -1;
    char quote = 0;
    for (int at = 0; at < text.length() && depth >= 0 && keys.size() < MOST_FIELDS; ) {
      char c = text.charAt(at++);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
        at += c == '\\' ? 1 : 0;
        continue;
      }
      quote = c == '"' || c == '\'' ? c : 0;
      depth += "{[(".indexOf(c) >= 0 ? 1 : "}])".indexOf(c) >= 0 ? -1 : 0;
      if (depth == 1 && "{,".indexOf(c) >= 0 && key.region(at, text.length()).lookingAt()) {
        keys.add(key.group(1));
      }
    }
    return keys;
  }

  private Optional<JsonReader.Prefix> keyAt(String text, int start) {
    return valueAt(text, start)
        .filter(key -> key.value().isTextual() && text.startsWith(":", key.end()));
  }

  private Optional<JsonReader.Prefix> valueAt(String text, int start) {
    try {
      return Optional.of(JsonReader.readPrefix(text, start, limits));
    } catch (JsonSyntaxException e) {
      return Optional.empty();
    }
  }

  /** Turns the words that were quoted for reading into holes. */
  private void restore(JsonNode value, Location at, ObjectNode arguments, BareWords words) {
    if (value.isTextual() && words.wasBare(value.textValue())) {
      at.set(arguments, Hole.copied(value.textValue(), false).orElseGet(() -> ownHole(at)));
    }
    Json.keys(value).forEach(key -> restore(value.get(key), at.field(key), arguments, words));
    for (int i = 0; value.isArray() && i < value.size(); i++) {
      restore(value.get(i), at.item(i), arguments, words);
    }
  }

  private Hole ownHole(Location at) {
    Shape place = shape.at(at);
    return place.types() == Types.ANY ? Hole.bare("a value") : holes.whole(place, at);
  }

  private Hole hole(String name) {
    return holes.whole(shape.field(name), Location.ROOT.field(name));
  }
}
