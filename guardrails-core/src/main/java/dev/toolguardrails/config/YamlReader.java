package dev.toolguardrails.config;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.DocumentEndEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Turns YAML or JSON text into {@link Node}s. It reads the parser's events, which builds no objects
 * from tags and loads few classes: the command hook starts a JVM for each call.
 */
final class YamlReader {
  /**
   * A whole text.
   *
   * @param hasEndMarker whether it ends with YAML's {@code ...} line
   * @param slips what is valid, but unlikely to be meant; see {@link Slips}
   */
  record Document(Node root, boolean hasEndMarker, List<String> slips) {}

  /** A value that aliases may repeat, how many nodes each repeat adds, and how deep they go. */
  private record Anchored(Node node, int size, int depth) {}

  private static final int MOST_NODES = 1_000_000;
  private static final int DEEPEST = 128;
  private static final String MERGE_KEY = "<<";
  private static final String QUOTE_IT = "put a value that starts with *, &, !, @ or % in quotes";

  private final Parser parser;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private final Slips slips = new Slips();
  private int nodes;

  private YamlReader(StreamReader text) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    parser = new ParserImpl(text, options);
  }

  static Document read(String text) {
    String yaml = text.stripLeading().startsWith("{") ? fromJson(text) : text;
    StreamReader stream = new StreamReader(yaml);
    try {
      return new YamlReader(stream).document();
    } catch (NumberFormatException e) {
      // The parser lets this escape for a code point beyond the range of an int.
      throw new ConfigException(
          stream.getLine() + 1L,
          "an escape is no character; put text with backslashes in single quotes");
    } catch (MarkedYAMLException e) {
      throw syntaxError(e, yaml);
    } catch (ReaderException e) {
      String character = Character.toString(e.getCodePoint());
      long line = (yaml.substring(0, Math.max(0, yaml.indexOf(character))) + ".").lines().count();
      throw new ConfigException(
          line, "the character " + Text.quote(character, 2) + " is not allowed; remove it");
    }
  }

  /**
   * Respells, on the same lines, the JSON that this parser would refuse or misread: tabs, escaped
   * slashes, and characters in strings that YAML takes for line breaks or controls.
   */
  private static String fromJson(String text) {
    String spaced = text.replace('\t', ' ');
    try {
      Json.parse(text);
    } catch (JsonSyntaxException e) {
      // It may still be YAML in flow style.
      return spaced;
    }
    StringBuilder yaml = new StringBuilder(spaced.length());
    boolean escaped = false;
    for (int i = 0; i < spaced.length(); i++) {
      char c = spaced.charAt(i);
      if (escaped && c == '/') {
        yaml.append("x2F");
      } else if (c < 0x7F) {
        yaml.append(c);
      } else {
        yaml.append("\\u").append(HexFormat.of().toHexDigits(c));
      }
      escaped = !escaped && c == '\\';
    }
    return yaml.toString();
  }

  private Document document() {
    parser.getEvent();
    if (parser.getEvent().is(Event.ID.StreamEnd)) {
      throw new ConfigException(1, "the configuration is empty; start it with \"version: 1\"");
    }
    Node root = value("the configuration", line(parser.peekEvent().getStartMark()), 0);
    boolean hasEndMarker = ((DocumentEndEvent) parser.getEvent()).getExplicit();
    if (!parser.checkEvent(Event.ID.StreamEnd)) {
      throw error(parser.getEvent(), "a second document starts here; keep one in each file");
    }
    return new Document(root, hasEndMarker, slips.found());
  }

  private Node value(String key, int line, int depth) {
    NodeEvent event = (NodeEvent) parser.getEvent();
    if (event instanceof AliasEvent) {
      Anchored anchored = anchors.get(event.getAnchor());
      if (anchored == null) {
        throw error(event, "no anchor is named " + Text.name(event.getAnchor()) + "; " + QUOTE_IT);
      }
      grow(event, anchored.size(), depth + anchored.depth());
      return anchored.node().at(key, line);
    }
    int before = nodes;
    grow(event, 1, depth);
    Node node = written(event, key, line, depth);
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchored(node, nodes - before, depthOf(node)));
    }
    return node;
  }

  private Node written(NodeEvent event, String key, int line, int depth) {
    if (event instanceof ScalarEvent scalar) {
      rejectTag(event, scalar.getTag());
      Node.Kind kind = scalar.isPlain() ? Node.Kind.PLAIN : Node.Kind.QUOTED;
      return new Node(key, line, kind, scalar.getValue(), List.of());
    }
    rejectTag(event, ((CollectionStartEvent) event).getTag());
    return event.is(Event.ID.SequenceStart)
        ? new Node(key, line, Node.Kind.LIST, "", items(key, depth + 1))
        : new Node(key, line, Node.Kind.MAPPING, "", entries(depth + 1));
  }

  private List<Node> items(String key, int depth) {
    List<Node> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      Event event = parser.peekEvent();
      if (event instanceof ScalarEvent item && item.isPlain()) {
        int first = line(item.getStartMark());
        slips.checkItem(key, item.getValue(), first, line(item.getEndMark()) > first);
      }
      items.add(value(key, line(event.getStartMark()), depth));
    }
    parser.getEvent();
    return items;
  }

  private List<Node> entries(int depth) {
    Map<String, Node> entries = new LinkedHashMap<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Event event = parser.getEvent();
      if (!(event instanceof ScalarEvent key) || key.getTag() != null || key.getAnchor() != null) {
        throw error(event, "a key must be text; put it in quotes");
      }
      if (key.isPlain()) {
        slips.checkKey(key.getValue(), line(key.getStartMark()));
      }
      Node entry = value(key.getValue(), line(key.getStartMark()), depth);
      Node first = entries.putIfAbsent(entry.key(), entry);
      if (first != null) {
        throw entry.repeats(first);
      }
    }
    parser.getEvent();
    return List.copyOf((entries.containsKey(MERGE_KEY) ? merged(entries) : entries).values());
  }

  /** The entries with those of {@code <<} in its place, except for keys that are there already. */
  private static Map<String, Node> merged(Map<String, Node> own) {
    Map<String, Node> all = new LinkedHashMap<>();
    for (Node entry : own.values()) {
      if (!entry.key().equals(MERGE_KEY)) {
        all.put(entry.key(), entry);
        continue;
      }
      for (Node source : entry.oneOrMore()) {
        source.entries().forEach(shared -> all.putIfAbsent(shared.key(), shared));
      }
    }
    return all;
  }

  private void grow(Event event, int more, int depth) {
    nodes += more;
    if (nodes > MOST_NODES) {
      throw error(event, "there are over a million values, counting each use of an alias");
    }
    if (depth > DEEPEST) {
      throw error(event, "values are nested more than " + DEEPEST + " deep");
    }
  }

  private static int depthOf(Node node) {
    int deepest = 0;
    for (Node child : node.children()) {
      deepest = Math.max(deepest, 1 + depthOf(child));
    }
    return deepest;
  }

  private static void rejectTag(Event event, @Nullable String tag) {
    if (tag != null) {
      throw error(event, "YAML tags are not supported; " + QUOTE_IT);
    }
  }

  /** The parser's own message shows the line, which may hold a password. */
  private static ConfigException syntaxError(MarkedYAMLException e, String text) {
    String problem = String.valueOf(e.getProblem());
    String context = String.valueOf(e.getContext());
    int line = line(e.getProblemMark());
    String advice = "check the indentation, quotes and brackets";
    if (problem.contains("(TAB)")) {
      problem = "found a tab";
      advice = "use spaces";
    } else if (context.contains("an alias") || problem.contains("cannot start any token")) {
      problem = "found a character that cannot start a value";
      advice = QUOTE_IT;
    } else if (problem.contains("escape")) {
      advice = "put text with backslashes in single quotes";
    } else if (problem.contains("but got [")) {
      advice = "put a path such as items[].sku in quotes";
    } else if (e.getContextMark() != null && line(e.getContextMark()) != line) {
      advice += " from line " + line(e.getContextMark()) + " on";
    }
    advice = Slips.causeOfError(text, line).orElse(advice);
    return new ConfigException(
        line, "not valid YAML or JSON: " + Text.line(problem, 120) + "; " + advice);
  }

  private static ConfigException error(Event event, String problem) {
    return new ConfigException(line(event.getStartMark()), problem);
  }

  private static int line(Mark mark) {
    return mark.getLine() + 1;
  }
}
