package dev.toolguardrails.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the second names that a schema gives its top-level fields only in prose, as Composio's do:
 * "Also accepts 'title' as an alias." Descriptions speak of aliases for values too, so only a few
 * whole phrases count.
 */
final class StatedAliases {
  /** Every phrase has one of these, which spares nearly all descriptions the patterns. */
  private static final List<String> CUES = List.of("lso ", "alias", "parameter name", "as either");

  /** What services commonly take in place of an id. */
  private static final Set<String> VALUES =
      Set.of("all", "default", "latest", "me", "none", "primary", "root", "self");

  private StatedAliases() {}

  /** Gives a tool the aliases that its input schema states. */
  static void addTo(ToolDefinition.Builder tool, JsonNode schema) {
    JsonNode fields = schema.path("properties");
    Map<String, String> fieldByAlias = new LinkedHashMap<>();
    Set<String> disputed = new HashSet<>();
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      String description = field.getValue().path("description").asText("");
      if (field.getKey().isBlank() || CUES.stream().noneMatch(description::contains)) {
        continue;
      }
      for (String alias : Phrases.names(field.getKey(), description)) {
        if (!fields.has(alias)
            && !isValue(alias, field.getValue())
            && fieldByAlias.put(alias, field.getKey()) != null) {
          disputed.add(alias);
        }
      }
    }
    fieldByAlias.keySet().removeAll(disputed);
    fieldByAlias.forEach((alias, field) -> tool.alias(field, alias));
  }

  private static boolean isValue(String word, JsonNode field) {
    return VALUES.contains(word.toLowerCase(Locale.ROOT))
        || word.equals(field.path("default").textValue())
        || field.has("enum")
        || Json.strings(field.path("examples")).contains(word);
  }

  /** Compiled on first use. */
  private static final class Phrases {
    private static final String QUOTED = "['\"`][a-z]\\w{0,63}['\"`]";
    private static final String NAMES = QUOTED + "(?:(?:,|,? or|,? and) " + QUOTED + "){0,15}";
    private static final String END = "(?=[.;)]|$)";
    private static final Pattern NAME = Pattern.compile("(?<=['\"`])\\w+(?=['\"`])|^\\w+$");

    /** The first group of each holds the names, and a second must hold the field's own. */
    private static final List<Pattern> ALL =
        Stream.of(
                "also (?:accepts|use) (NAMES) as (?:an )?alias(?:es)?(?:END| for consistency)",
                "also (?:accepts|use) (NAMES) as an alias for this (?:field|parameter)",
                "also accepts (?:parameter aliases: )?(NAMES)(?: as parameter names?)?END",
                "(NAMES) is also accepted as an alias for this (?:field|parameter)",
                "(NAMES|\\b\\w{1,64}) is also accepted as an alias for (\\w+)END",
                "can also be provided as (NAMES)END",
                "alternative (?:field|parameter) names (NAMES) are also accepted",
                "either (?=\\w+ \\(or (NAMES) as alias\\))(\\w+)",
                "can be specified as either ((NAMES))END",
                "accepts (?:both )?((NAMES)) as (?:the )?parameter names?END")
            .map(phrase -> phrase.replace("NAMES", NAMES).replace("END", END))
            .map(phrase -> Pattern.compile(phrase, Pattern.CASE_INSENSITIVE))
            .toList();

    static List<String> names(String field, String description) {
      return ALL.stream()
          .flatMap(phrase -> phrase.matcher(description).results())
          .filter(match -> match.groupCount() == 1 || words(match.group(2)).anyMatch(field::equals))
          .flatMap(match -> words(match.group(1)))
          .distinct()
          .toList();
    }

    private static Stream<String> words(String names) {
      return NAME.matcher(names).results().map(MatchResult::group);
    }
  }
}
