package dev.toolguardrails.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value in a configuration, with the key and line it stands at. A scalar has no type until a
 * reader asks for one, so the agent {@code 007} and the word {@code no} stay as they were written.
 *
 * @param key the key of the value, or of the list that it is an item of
 * @param scalar the text of a scalar, and otherwise empty
 * @param children the items of a list, or the entries of a mapping
 */
record Node(String key, int line, Kind kind, String scalar, List<Node> children) {
  /** How the value was written. */
  enum Kind {
    PLAIN,
    QUOTED,
    LIST,
    MAPPING
  }

  private static final int QUOTED_LENGTH = 60;
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][-+]?\\d++)?");
  private static final Pattern DURATION = Pattern.compile("(\\d{1,9}) ?(ms|s|m|h|d)");

  /** The same value at another key and line, as an alias puts it. */
  Node at(String otherKey, int otherLine) {
    return new Node(otherKey, otherLine, kind, scalar, children);
  }

  boolean isMapping() {
    return kind == Kind.MAPPING;
  }

  boolean isList() {
    return kind == Kind.LIST;
  }

  /** The entries of a mapping whose keys the user chooses. */
  List<Node> entries() {
    return expect(isMapping(), "a mapping of keys to values").children;
  }

  /** Like {@link #entries()}, where keys that differ by letter case mean the same. */
  List<Node> entriesInAnyCase() {
    Map<String, Node> seen = new HashMap<>();
    for (Node entry : entries()) {
      Node first = seen.putIfAbsent(ToolNames.fold(entry.unpadded(entry.key)), entry);
      if (first != null) {
        throw entry.repeats(first);
      }
    }
    return children;
  }

  /** This mapping, once it is known to have none but these keys. */
  Node withKeys(List<String> keys) {
    for (Node entry : entries()) {
      if (!keys.contains(entry.key)) {
        throw entry.error("unknown key " + quote(entry.key) + suggest(entry.key, keys));
      }
    }
    return this;
  }

  /** Reads each entry of a mapping that has none but these keys. */
  void forEach(List<String> keys, Consumer<Node> reader) {
    for (Node entry : withKeys(keys).children) {
      entry.read(reader);
    }
  }

  /** Hands this node to a reader, and puts its line on whatever a builder refuses. */
  void read(Consumer<Node> reader) {
    map(
        node -> {
          reader.accept(node);
          return node;
        });
  }

  /** Like {@link #read}, for a reader with a result. */
  <T> T map(Function<Node, T> reader) {
    try {
      return reader.apply(this);
    } catch (IllegalArgumentException refused) {
      throw error(refused);
    }
  }

  @Nullable Node find(String wanted) {
    for (Node entry : entries()) {
      if (entry.key.equals(wanted)) {
        return entry;
      }
    }
    return null;
  }

  Node get(String wanted) {
    Node entry = find(wanted);
    if (entry == null) {
      throw error(Text.name(key) + " needs the key " + quote(wanted) + "; add it");
    }
    return entry;
  }

  List<Node> items() {
    return expect(isList(), "a list, such as [a, b]").children;
  }

  /** The items of a list, or else this value alone. */
  List<Node> oneOrMore() {
    return isList() ? children : List.of(this);
  }

  String text() {
    return expect(!isList() && !isMapping() && !isNull(), "text").scalar;
  }

  String[] texts() {
    String[] texts = new String[items().size()];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = children.get(i).unpadded(children.get(i).text());
    }
    return texts;
  }

  boolean flag() {
    return expect(isBoolean(), "true or false").scalar.equalsIgnoreCase("true");
  }

  BigDecimal number() {
    return expect(isNumber(), "a number").json().decimalValue();
  }

  int integer() {
    try {
      return expect(isNumber(), "a whole number").number().intValueExact();
    } catch (ArithmeticException e) {
      throw mismatch("a whole number up to " + Integer.MAX_VALUE);
    }
  }

  Duration duration() {
    Matcher parts = DURATION.matcher(scalar);
    expect(parts.matches(), "a time with its unit, such as 500ms, 30s, 5m, 2h or 1d");
    long amount = Long.parseLong(parts.group(1));
    return switch (parts.group(2)) {
      case "ms" -> Duration.ofMillis(amount);
      case "s" -> Duration.ofSeconds(amount);
      case "m" -> Duration.ofMinutes(amount);
      case "h" -> Duration.ofHours(amount);
      default -> Duration.ofDays(amount);
    };
  }

  /** The constant that is named here, in camel case: {@code safeToRepeat}. */
  <E extends Enum<E>> E choice(E[] constants) {
    // The type null is written as YAML's null as often as in quotes.
    String written = scalar.equals("null") ? scalar : text();
    List<String> names = new ArrayList<>();
    for (E constant : constants) {
      String name = camelCase(constant.name());
      if (name.equals(written)) {
        return constant;
      }
      names.add(name);
    }
    throw error(Text.name(key) + " cannot be " + quote(written) + suggest(written, names));
  }

  /** The value as JSON. A plain scalar is a number only if JSON would write it so. */
  JsonNode json() {
    if (isMapping()) {
      ObjectNode object = Json.object();
      for (Node entry : children) {
        object.set(entry.key, entry.json());
      }
      return object;
    }
    if (isList()) {
      ArrayNode array = Json.array();
      for (Node item : children) {
        array.add(item.json());
      }
      return array;
    }
    if (isNull()) {
      return NullNode.getInstance();
    }
    if (isBoolean()) {
      return BooleanNode.valueOf(flag());
    }
    try {
      return isNumber() ? Json.parse(scalar) : TextNode.valueOf(scalar);
    } catch (JsonSyntaxException e) {
      throw error(e);
    }
  }

  /** A mapping as JSON text. */
  String jsonObject() {
    return Json.write(expect(isMapping(), "a mapping of keys to values").json());
  }

  ConfigException error(String problem) {
    return new ConfigException(line, problem);
  }

  ConfigException error(IllegalArgumentException refused) {
    return error(String.valueOf(refused.getMessage()));
  }

  ConfigException repeats(Node first) {
    return error(quote(key) + " is already on line " + first.line + "; merge the two");
  }

  /** For a key that a reader lists but does not handle. */
  IllegalStateException unhandled() {
    return new IllegalStateException("no reader for " + key);
  }

  /** A name with a stray space, even one that does not show, would silently match nothing. */
  private String unpadded(String name) {
    if (!name.isEmpty()
        && (Text.isBlank(name.substring(0, 1))
            || Text.isBlank(name.substring(name.length() - 1)))) {
      throw error(quote(name) + " starts or ends with a space; remove it");
    }
    return name;
  }

  private Node expect(boolean met, String expected) {
    if (!met) {
      throw mismatch(expected);
    }
    return this;
  }

  private ConfigException mismatch(String expected) {
    String actual =
        switch (kind) {
          case MAPPING -> "is a mapping";
          case LIST -> "is a list";
          case QUOTED -> "is the quoted text " + quote(scalar);
          case PLAIN -> isNull() ? "has no value" : "is " + quote(scalar);
        };
    return error(Text.name(key) + " must be " + expected + ", but " + actual);
  }

  private boolean isNull() {
    return kind == Kind.PLAIN && NULLS.contains(scalar);
  }

  private boolean isBoolean() {
    return kind == Kind.PLAIN
        && (scalar.equalsIgnoreCase("true") || scalar.equalsIgnoreCase("false"));
  }

  private boolean isNumber() {
    return kind == Kind.PLAIN && JSON_NUMBER.matcher(scalar).matches();
  }

  private static String suggest(String written, List<String> known) {
    return Spelling.nearest(written, known)
        .map(near -> "; did you mean " + quote(near) + "?")
        .orElse("; use one of: " + String.join(", ", known));
  }

  private static String camelCase(String constant) {
    StringBuilder name = new StringBuilder(ToolNames.fold(constant));
    for (int gap = name.indexOf("_"); gap >= 0; gap = name.indexOf("_")) {
      name.deleteCharAt(gap).setCharAt(gap, Character.toUpperCase(name.charAt(gap)));
    }
    return name.toString();
  }

  private static String quote(String text) {
    return Text.quote(text, QUOTED_LENGTH);
  }
}
