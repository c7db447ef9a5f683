package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Second names of top-level fields, which the tool takes but its definition does not list. */
record Aliases(Map<String, String> fieldByAlias) {
  static final Aliases NONE = new Aliases(Map.of());

  /** The arguments as the definition would name them, and the alias that each field came under. */
  record View(JsonNode arguments, Map<String, String> aliasByField) {
    /** Names a place as the model did. */
    Location asSent(Location at) {
      if (at.isRoot()) {
        return at;
      }
      return at.up().isRoot() && at.key() != null
          ? Location.ROOT.field(aliasByField.getOrDefault(at.key(), at.key()))
          : new Location(asSent(at.up()), at.key(), at.index());
    }
  }

  /** These and further aliases, less those that the definition lists itself or has no field for. */
  Aliases plus(Map<String, String> more, Set<String> declared) {
    Map<String, String> all = new LinkedHashMap<>(fieldByAlias);
    more.forEach(
        (alias, field) -> {
          if (declared.contains(field) && !declared.contains(alias)) {
            all.putIfAbsent(alias, field);
          }
        });
    return new Aliases(all);
  }

  boolean areUsedIn(JsonNode arguments) {
    return !fieldByAlias.isEmpty() && fieldByAlias.keySet().stream().anyMatch(arguments::has);
  }

  /**
   * One view, and one more for each alias sent beside its field, so that no value goes unchecked.
   */
  List<View> views(JsonNode arguments) {
    ObjectNode renamed = Json.object();
    arguments.properties().forEach(field -> renamed.set(field.getKey(), field.getValue()));
    renamed.remove(fieldByAlias.keySet());
    Map<String, String> aliasByField = new HashMap<>();
    Map<String, String> spare = new LinkedHashMap<>();
    fieldByAlias.forEach(
        (alias, field) -> {
          boolean filled = Presence.isFilled(arguments.path(alias));
          if (filled && Presence.isFilled(renamed.path(field))) {
            spare.put(alias, field);
          } else if (filled || (arguments.hasNonNull(alias) && !renamed.has(field))) {
            renamed.set(field, arguments.get(alias));
            aliasByField.put(field, alias);
          }
        });
    List<View> views = new ArrayList<>(List.of(new View(renamed, aliasByField)));
    spare.forEach(
        (alias, field) -> {
          ObjectNode other = Json.object().setAll(renamed);
          Map<String, String> otherNames = new HashMap<>(aliasByField);
          otherNames.put(field, alias);
          views.add(new View(other.set(field, arguments.get(alias)), otherNames));
        });
    return views;
  }
}
