package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.internal.json.Secrets;
import dev.toolguardrails.schema.ToolDefinition;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a real source and writes down what it answers. */
final class FixtureRecorder implements ToolSource {
  private static final Logger LOG = LoggerFactory.getLogger(Fixtures.class);

  private final ToolSource real;
  private final Path directory;
  private final Map<Fixture.Key, Fixture> recorded = new HashMap<>();

  /** Withdrawn tools stay, since calls to them may have been recorded. */
  private final Map<String, ToolDefinition> seen = new LinkedHashMap<>();

  FixtureRecorder(ToolSource real, Path directory) throws IOException {
    this.real = real;
    this.directory = directory;
    if (FixtureFiles.hasTools(directory)) {
      add(FixtureFiles.readTools(directory));
    }
    add(real.tools());
    FixtureFiles.writeTools(directory, seen.values());
  }

  @Override
  public ToolSet tools() {
    ToolSet tools = real.tools();
    note(tools);
    return tools;
  }

  @Override
  public ToolOutput run(ToolInvocation invocation) throws Exception {
    Secrets secrets = invocation.secrets();
    try {
      ToolOutput output = real.run(invocation);
      note(invocation, new Fixture.Answer(Status.OK, output.masked(secrets)));
      return output;
    } catch (ToolException e) {
      note(
          invocation,
          new Fixture.Answer(
              e.status(), ToolOutput.ofText(secrets.mask(requireNonNull(e.getMessage())))));
      throw e;
    }
  }

  @Override
  public boolean dropsAbsentNulls() {
    return real.dropsAbsentNulls();
  }

  private synchronized void note(ToolSet tools) {
    try {
      if (add(tools)) {
        FixtureFiles.writeTools(directory, seen.values());
      }
    } catch (IOException e) {
      LOG.error("The list of tools was not recorded: {}", e.getMessage());
    }
  }

  /** The tool has run, so a failure to write must not cost the caller its answer. */
  private synchronized void note(ToolInvocation invocation, Fixture.Answer answer) {
    if (invocation.isCancelled()) {
      return;
    }
    Fixture call = Fixture.of(invocation);
    Fixture fixture = recorded.getOrDefault(call.key(), call).plus(answer);
    recorded.put(call.key(), fixture);
    try {
      FixtureFiles.writeCall(directory, fixture);
    } catch (IOException e) {
      LOG.error("A call was not recorded: {}", e.getMessage());
    }
  }

  private boolean add(ToolSet tools) {
    boolean changed = false;
    for (ToolDefinition tool : tools.definitions()) {
      changed |= !tool.equals(seen.put(tool.name(), tool));
    }
    return changed;
  }

  @Override
  public String toString() {
    return "Fixtures[recording " + real + "]";
  }
}
