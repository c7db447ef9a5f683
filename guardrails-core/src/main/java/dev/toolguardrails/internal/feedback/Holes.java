package dev.toolguardrails.internal.feedback;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.pattern.Formats;
import dev.toolguardrails.internal.repair.ValueFixes;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.validate.ArrayRules;
import dev.toolguardrails.internal.validate.NumberRules;
import dev.toolguardrails.internal.validate.Schema;
import dev.toolguardrails.internal.validate.Shape;
import dev.toolguardrails.internal.validate.Size;
import dev.toolguardrails.internal.validate.StringRules;
import dev.toolguardrails.internal.validate.Types;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Makes placeholders from the schemas alone, so none holds a model's text. Not thread-safe. */
final class Holes {
  private static final int MOST_VARIANTS = 24;
  private static final int MOST_EXPANDED = 40;
  private static final int DEEPEST = 6;
  private static final int MOST_SHOWN = 4;
  private static final int MOST_CHOICES = 20;
  private static final int CHOICES_LENGTH = 160;
  private static final int DETAIL_LENGTH = 50;
  private static final int NAME_LENGTH = 40;

  private final Signature tool;
  private int expanded;

  Holes(Signature tool) {
    this.tool = tool;
  }

  /** The arguments' required fields and the named ones; with neither, some optional ones. */
  ObjectNode arguments(Collection<String> names) {
    return object(variants(List.of(tool.validator().shape())), Location.ROOT, names);
  }

  /** What belongs at a place: a placeholder, or an object or array of them. */
  JsonNode form(Shape place, Location at) {
    return form(List.of(place), at);
  }

  /** One placeholder for all that belongs at a place. */
  Hole whole(Shape place, Location at) {
    return whole(List.of(place), at);
  }

  /** The placeholder for one of some listed values. */
  Hole choice(List<JsonNode> allowed, Shape place, Location at) {
    List<JsonNode> choices = choices(List.of(allowed));
    String label = listed(choices).orElse("one of the allowed values") + defaultOf(place, at);
    return choices.stream().allMatch(JsonNode::isTextual) ? Hole.text(label) : Hole.bare(label);
  }

  /** Whether a placeholder has room for all of these choices. */
  static boolean canList(List<JsonNode> choices) {
    return listed(choices).isPresent();
  }

  /** What a placeholder calls the value at a place. */
  static String name(Location at) {
    if (at.isRoot() || at.key() != null) {
      return Text.line(at.key() == null ? "value" : at.key(), NAME_LENGTH);
    }
    return name(at.up()) + (at.index() == 0 ? "" : " " + (at.index() + 1));
  }

  private JsonNode form(List<Shape> places, Location at) {
    List<Shape> variants = variants(places);
    int types = types(variants) & ~Types.NULL;
    if (!variants.get(0).values().isEmpty()
        || at.steps().size() > DEEPEST
        || expanded >= MOST_EXPANDED) {
      return whole(places, at);
    }
    JsonNode form = Json.object();
    if (types == Types.ARRAY) {
      expanded++;
      form = array(variants.get(0), at);
    } else if (Types.has(types, Types.OBJECT) && Types.has(variants.get(0).types(), Types.OBJECT)) {
      expanded++;
      form = object(variants, at, List.of());
    }
    return form.isEmpty() ? whole(places, at) : form;
  }

  /** The first branch gives the fields, and all branches their choices, so a tag picks none. */
  private ObjectNode object(List<Shape> variants, Location at, Collection<String> also) {
    Shape first = variants.get(0);
    Set<String> names = new LinkedHashSet<>(first.required());
    first.certain(Schema::object).stream()
        .flatMap(rules -> rules.groups().stream())
        .map(group -> group.members().stream().map(field -> field.steps().get(0).key()).toList())
        .filter(
            members -> members.stream().noneMatch(key -> names.contains(key) || also.contains(key)))
        .forEach(members -> names.add(String.valueOf(members.get(0))));
    names.addAll(also);
    ObjectNode object = Json.object();
    names.forEach(name -> object.set(name, form(field(variants, name), at.field(name))));
    if (names.isEmpty()) {
      first.fieldNames().stream()
          .filter(name -> first.field(name).types() != 0)
          .limit(MOST_SHOWN)
          .forEach(
              name -> object.set(name, whole(field(variants, name), at.field(name)).orLeftOut()));
    }
    return object;
  }

  private ArrayNode array(Shape shape, Location at) {
    int count =
        shape.certain(Schema::array).stream()
            .mapToInt(rules -> Math.max(rules.size().min(), rules.prefix().size()))
            .reduce(1, Math::max);
    ArrayNode array = Json.array();
    for (int i = 0; count <= MOST_SHOWN && i < count && shape.item(i).isDeclared(); i++) {
      array.add(form(List.of(shape.item(i)), at.item(i)));
    }
    return array;
  }

  private Hole whole(List<Shape> places, Location at) {
    List<Shape> variants = variants(places);
    List<JsonNode> choices = choices(variants.stream().map(Shape::values).toList());
    if (!choices.isEmpty()) {
      return choice(choices, places.get(0), at);
    }
    int types = types(variants);
    boolean isText = Types.has(types, Types.STRING);
    List<String> words = new ArrayList<>(List.of(isText ? name(at) : describe(types)));
    if (variants.size() == 1) {
      details(variants.get(0), at).forEach(words::add);
    }
    String label = String.join(", ", words) + defaultOf(places.get(0), at);
    return isText ? Hole.text(label) : Hole.bare(label);
  }

  private static String describe(int types) {
    int real = types == Types.NULL ? types : types & ~Types.NULL;
    return real == Types.BOOLEAN ? "true or false" : Types.describe(real);
  }

  private String defaultOf(Shape place, Location at) {
    return place
        .defaultValue()
        .filter(value -> value.isValueNode() && !ValueFixes.meansNothing(value))
        .filter(value -> !tool.redaction().hides(at) && place.accepts(value, at))
        .map(JsonNode::asText)
        .filter(text -> isBrief(text) && text.equals(Text.line(text, DETAIL_LENGTH)))
        .map(text -> ", default " + text)
        .orElse("");
  }

  /** The bounds and formats that a model would otherwise learn from its next failure. */
  private static Stream<String> details(Shape shape, Location at) {
    Stream.Builder<String> details = Stream.builder();
    shape.certain(Schema::number).stream().map(NumberRules::range).forEach(details);
    for (StringRules rules : shape.certain(Schema::string)) {
      String format = rules.format();
      if (format != null && !format.equals(name(at)) && Formats.sample(format).isPresent()) {
        details.add("as " + format);
      }
      if (rules.pattern() != null) {
        details.add("matching " + Text.line(rules.pattern().source(), DETAIL_LENGTH));
      }
      if (rules.length().min() > 1) {
        details.add(rules.length().describe("character"));
      }
    }
    shape.certain(Schema::array).stream()
        .map(ArrayRules::size)
        .filter(size -> !size.isAny())
        .reduce(Size::and)
        .ifPresent(size -> details.add(size.describe("item")));
    return details.build().filter(Holes::isBrief).distinct();
  }

  private static Optional<String> listed(List<JsonNode> choices) {
    if (choices.size() > MOST_CHOICES) {
      return Optional.empty();
    }
    boolean unquoted = choices.stream().allMatch(JsonNode::isTextual);
    String listed =
        choices.stream()
            .map(value -> unquoted ? value.textValue() : Json.write(value))
            .collect(joining(" | "));
    boolean readable =
        listed.length() <= CHOICES_LENGTH
            && listed.indexOf('>') < 0
            && listed.equals(Text.line(listed, CHOICES_LENGTH))
            && choices.stream().noneMatch(value -> value.asText().contains("|"));
    return readable && !listed.isEmpty()
        ? Optional.of((choices.size() == 1 ? "exactly " : "one of ") + listed)
        : Optional.empty();
  }

  /** The values that every branch lists; none if a branch takes others too. */
  private static List<JsonNode> choices(List<List<JsonNode>> lists) {
    return lists.stream().anyMatch(List::isEmpty)
        ? List.of()
        : lists.stream()
            .flatMap(values -> values.stream().limit(MOST_CHOICES + 2))
            .filter(value -> !value.isNull())
            .distinct()
            .toList();
  }

  /** The branches other than null; never none. */
  private static List<Shape> variants(List<Shape> places) {
    List<Shape> variants =
        places.stream()
            .flatMap(place -> place.variants(MOST_VARIANTS).stream())
            .filter(variant -> (variant.types() & ~Types.NULL) != 0)
            .limit(MOST_VARIANTS)
            .toList();
    return variants.isEmpty() ? places : variants;
  }

  private static List<Shape> field(List<Shape> variants, String name) {
    List<Shape> all = variants.stream().map(variant -> variant.field(name)).toList();
    List<Shape> declared = all.stream().filter(Shape::isDeclared).toList();
    return declared.isEmpty() ? all.subList(0, 1) : declared;
  }

  private static int types(List<Shape> variants) {
    return variants.stream().mapToInt(Shape::types).reduce(0, (a, b) -> a | b);
  }

  private static boolean isBrief(String words) {
    return !words.isEmpty() && words.length() <= DETAIL_LENGTH && words.indexOf('>') < 0;
  }
}
