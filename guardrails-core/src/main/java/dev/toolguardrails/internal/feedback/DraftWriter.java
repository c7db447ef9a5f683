package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Writes a draft on one line, with placeholders for its long values and its secrets. */
final class DraftWriter {
  /** The longest value that is repeated, tried in turn until the whole is short enough. */
  private static final List<Integer> ROOM = List.of(300, 120, 40);

  private static final int USUAL_LENGTH = 600;
  private static final int LONGEST = 2_000;
  private static final int LONGEST_KEY = 128;
  private static final int MOST_FIELDS = 60;
  private static final int MOST_OPEN_ITEMS = 3;

  private final JsonNode sent;
  private final Withheld secrets;
  private final boolean quotesHoles;
  private final int room;

  private DraftWriter(JsonNode sent, Withheld secrets, boolean quotesHoles, int room) {
    this.sent = sent;
    this.secrets = secrets;
    this.quotesHoles = quotesHoles;
    this.room = room;
  }

  /**
   * Writes the draft made from what was sent; empty if even the shortest way to write it is too
   * long.
   */
  static Optional<String> write(JsonNode draft, JsonNode sent, Signature tool) {
    Withheld secrets = new Withheld(tool, draft, sent);
    // Plain JSON Schema lets a quoted placeholder through as text, but none lets a bare one.
    boolean quotesHoles = !tool.validator().conventions().plain();
    String text = "";
    for (int room : isUnwieldy(draft) ? List.<Integer>of() : ROOM) {
      text = new DraftWriter(sent, secrets, quotesHoles, room).object(draft, Location.ROOT);
      if (text.length() <= USUAL_LENGTH) {
        break;
      }
    }
    return Optional.of(text).filter(whole -> !whole.isEmpty() && whole.length() <= LONGEST);
  }

  static boolean hasHole(JsonNode value) {
    return value instanceof Hole || Json.values(value).anyMatch(DraftWriter::hasHole);
  }

  /** Whether a value has roughly so many characters at most. */
  static boolean fits(JsonNode value, int room) {
    return spare(value, room) >= 0;
  }

  private String value(JsonNode value, Location at) {
    if (value instanceof Hole hole) {
      return hole(hole);
    }
    if (secrets.hides(value, at) || isUnwieldy(value) || (!hasHole(value) && !fits(value, room))) {
      return hole(Hole.sent(value, needsFixing(value, at)));
    }
    if (value.isObject()) {
      return object(value, at);
    }
    return value.isArray() ? array(value, at) : Json.write(value);
  }

  /** A placeholder for a value that was fixed must not ask for the same again. */
  private boolean needsFixing(JsonNode value, Location at) {
    return hasHole(value) || !(at.in(sent).isMissingNode() || at.in(sent).equals(value));
  }

  private String hole(Hole hole) {
    return quotesHoles && hole.isText() ? Json.write(hole) : hole.unquoted().textValue();
  }

  private String object(JsonNode object, Location at) {
    StringJoiner fields = new StringJoiner(",", "{", "}");
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String key = field.getKey();
      fields.add(Json.write(key) + ":" + value(field.getValue(), at.field(key)));
    }
    return fields.toString();
  }

  /** Of a long array, the first items that have holes, and a placeholder for each run between. */
  private String array(JsonNode array, Location at) {
    boolean whole = array.size() <= MOST_OPEN_ITEMS || fits(array, room);
    StringJoiner items = new StringJoiner(",", "[", "]");
    int next = 0;
    int shown = 0;
    for (int i = 0; i < array.size(); i++) {
      if (whole || (shown < MOST_OPEN_ITEMS && hasHole(array.get(i)))) {
        addRun(items, array, at, next, i);
        items.add(value(array.get(i), at.item(i)));
        next = i + 1;
        shown++;
      }
    }
    addRun(items, array, at, next, array.size());
    return items.toString();
  }

  private void addRun(StringJoiner items, JsonNode array, Location at, int from, int to) {
    if (from < to) {
      boolean faulty =
          IntStream.range(from, to).anyMatch(i -> needsFixing(array.get(i), at.item(i)));
      items.add(Hole.sentItems(to - from, faulty).textValue());
    }
  }

  private static boolean isUnwieldy(JsonNode value) {
    return value.isObject()
        && (value.size() > MOST_FIELDS
            || Json.keys(value).stream().anyMatch(key -> key.length() > LONGEST_KEY));
  }

  /** Roughly the room left after a value, found without reading all of a large one. */
  private static int spare(JsonNode value, int room) {
    if (value.isValueNode()) {
      return room - value.asText().length();
    }
    int left = room;
    for (Iterator<String> keys = value.fieldNames(); left >= 0 && keys.hasNext(); ) {
      left -= keys.next().length();
    }
    for (Iterator<JsonNode> inner = value.iterator(); left >= 0 && inner.hasNext(); ) {
      left = spare(inner.next(), left - 1);
    }
    return left;
  }
}
