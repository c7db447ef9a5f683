package dev.toolguardrails.execute;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers calls from a recording. */
final class FixturePlayer implements ToolSource {
  private static final int ARGUMENTS_SHOWN = 200;

  private final ToolSet tools;
  private final Map<Fixture.Key, Fixture> fixtures;
  private final Map<Fixture.Key, Integer> played = new ConcurrentHashMap<>();

  FixturePlayer(ToolSet tools, Map<Fixture.Key, Fixture> fixtures) {
    this.tools = tools;
    this.fixtures = Map.copyOf(fixtures);
  }

  @Override
  public ToolSet tools() {
    return tools;
  }

  @Override
  public ToolOutput run(ToolInvocation invocation) {
    Fixture call = Fixture.of(invocation);
    Fixture fixture = fixtures.get(call.key());
    if (fixture == null) {
      fixture = recordedOtherwise(call, Fixture.argumentsOf(invocation));
    }
    if (fixture == null) {
      throw new ToolException(ToolResult.Status.REPLAY_MISS, miss(call));
    }
    int last = fixture.answers().size() - 1;
    return fixture
        .answers()
        .get(
            played.compute(
                fixture.key(), (key, turn) -> turn == null ? 0 : Math.min(turn + 1, last)))
        .give();
  }

  /** The same call from a recording that masked other fields, or that dropped its nulls. */
  private @Nullable Fixture recordedOtherwise(Fixture call, JsonNode sent) {
    return fixtures.values().stream()
        .filter(
            fixture ->
                fixture.key().tool().equals(call.key().tool())
                    && fixture.key().version().equals(call.key().version()))
        .filter(fixture -> isSame(fixture.arguments(), sent, call.arguments()))
        .min(Comparator.comparing(fixture -> fixture.key().argumentsHash()))
        .orElse(null);
  }

  /** Whether each recorded value is the one that was sent, in clear or as it is masked now. */
  private static boolean isSame(JsonNode recorded, JsonNode sent, JsonNode masked) {
    if (recorded.isObject() && sent.isObject()) {
      return Json.keys(sent).stream().allMatch(key -> recorded.has(key) || sent.get(key).isNull())
          && Json.keys(recorded).stream()
              .allMatch(
                  key ->
                      sent.has(key)
                          && isSame(
                              recorded.get(key), sent.get(key), within(masked, masked.path(key))));
    }
    if (recorded.isArray() && sent.isArray()) {
      return recorded.size() == sent.size()
          && IntStream.range(0, sent.size())
              .allMatch(i -> isSame(recorded.get(i), sent.get(i), within(masked, masked.path(i))));
    }
    return recorded.equals(masked) || Json.canonical(recorded).equals(Json.canonical(sent));
  }

  /** What is inside a masked value is masked too. */
  private static JsonNode within(JsonNode parent, JsonNode child) {
    return parent.isContainerNode() ? child : parent;
  }

  private String miss(Fixture call) {
    Fixture.Key wanted = call.key();
    List<Fixture.Key> ofTool =
        fixtures.keySet().stream().filter(key -> key.tool().equals(wanted.tool())).toList();
    String otherVersions =
        ofTool.stream()
            .filter(key -> key.argumentsHash().equals(wanted.argumentsHash()))
            .map(FixturePlayer::version)
            .sorted()
            .collect(joining(" and "));
    return "no fixture has "
        + version(wanted)
        + " and the arguments "
        + Text.clip(Json.canonical(call.arguments()), ARGUMENTS_SHOWN)
        + (otherVersions.isEmpty()
            ? "; the tool has " + Text.count(ofTool.size(), "fixture")
            : "; they were recorded with " + otherVersions);
  }

  private static String version(Fixture.Key key) {
    return key.version().isEmpty() ? "no version" : "version " + key.version();
  }

  @Override
  public String toString() {
    return "Fixtures[replaying " + Text.count(fixtures.size(), "call") + "]";
  }
}
