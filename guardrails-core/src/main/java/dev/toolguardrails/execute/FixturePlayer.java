package dev.toolguardrails.execute;

import static java.util.stream.Collectors.joining;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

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
      throw new ToolException(ToolResult.Status.REPLAY_MISS, miss(call));
    }
    int last = fixture.answers().size() - 1;
    return fixture
        .answers()
        .get(played.compute(call.key(), (key, turn) -> turn == null ? 0 : Math.min(turn + 1, last)))
        .give();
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
