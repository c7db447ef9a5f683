package dev.toolguardrails.execute;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;

/**
 * Records what a source's tools answer, and replays it without them. A call is found again by its
 * tool's name and version and a hash of its normalised, redacted arguments. Secrets are masked in
 * all that is written. The sources are thread-safe.
 */
public final class Fixtures {
  private Fixtures() {}

  /**
   * A source that runs the real one and writes each answer to a directory, over any earlier
   * recording of that call. Give each source a directory of its own.
   *
   * @throws IOException if the directory cannot be made or written
   */
  public static ToolSource record(ToolSource real, Path directory) throws IOException {
    return new FixtureRecorder(requireNonNull(real, "real"), directory);
  }

  /**
   * A source that offers the recorded tools and answers from the recording. A call that was
   * recorded several times gets those answers in order, and then the last again. Any other call
   * ends as {@link ToolResult.Status#REPLAY_MISS}.
   *
   * @throws IOException naming the file and the cause, if the directory holds no valid recording
   */
  public static ToolSource replay(Path directory) throws IOException {
    return new FixturePlayer(FixtureFiles.readTools(directory), FixtureFiles.readCalls(directory));
  }
}
