package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** How a model says that it means a blank. */
public final class BlankMarker {
  /** Stands for nothing; the white space around it is the value. */
  public static final String TEXT = "<BLANK>";

  private BlankMarker() {}

  /** Whether JSON text could hold the marker, which starts as a placeholder does. */
  public static boolean mayBeIn(String json) {
    return Placeholder.mayBeIn(json);
  }

  /** The places of the strings that are the marker and white space. Other text may mention it. */
  public static List<Location> find(JsonNode arguments) {
    List<Location> marked = new ArrayList<>();
    Strings.forEach(
        arguments,
        (at, value) -> {
          if (is(value.textValue())) {
            marked.add(at);
          }
        });
    return marked;
  }

  /** A copy of the arguments whose strings at these places, marked or blank, are meant blanks. */
  public static JsonNode takenOff(JsonNode arguments, Collection<Location> places) {
    if (places.isEmpty()) {
      return arguments;
    }
    if (arguments.isTextual()) {
      return new Meant(arguments.textValue().replace(TEXT, ""));
    }
    JsonNode copy = arguments.deepCopy();
    places.forEach(at -> at.set(copy, takenOff(at.in(copy), List.of(Location.ROOT))));
    return copy;
  }

  /** The arguments, in which each blank that accepted ones have at the same place is meant. */
  public static JsonNode meantAsIn(JsonNode accepted, JsonNode arguments) {
    List<Location> kept = new ArrayList<>();
    Strings.forEach(
        arguments,
        (at, value) -> {
          if (Text.isBlank(value.textValue()) && value.equals(at.in(accepted))) {
            kept.add(at);
          }
        });
    return takenOff(arguments, kept);
  }

  /** Whether a blank came with the marker. */
  static boolean isMeant(JsonNode value) {
    return value instanceof Meant;
  }

  private static boolean is(String text) {
    int start = 0;
    while (start < text.length() && Character.isWhitespace(text.charAt(start))) {
      start++;
    }
    return text.startsWith(TEXT, start) && Text.isBlank(text.substring(start + TEXT.length()));
  }

  /** A string like any other, except to the empty rule. */
  private static final class Meant extends TextNode {
    private static final long serialVersionUID = 1;

    Meant(String blank) {
      super(blank);
    }
  }
}
