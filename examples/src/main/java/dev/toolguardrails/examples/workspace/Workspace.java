package dev.toolguardrails.examples.workspace;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The folder that a session works in. Its arguments have passed the guard, so it checks no shape.
 */
final class Workspace {
  private volatile @Nullable Path root;

  String begin(Map<String, Object> arguments) throws IOException {
    root = Path.of((String) requireNonNull(arguments.get("workspace_root"))).toRealPath();
    return "The session has begun.";
  }

  String read(Map<String, Object> arguments) throws IOException {
    return Files.readString(file(arguments));
  }

  String write(Map<String, Object> arguments) throws IOException {
    if (!(arguments.get("content") instanceof String content)) {
      throw new IOException("this example writes only whole files; send content");
    }
    Files.writeString(file(arguments), content);
    return "Wrote " + content.length() + " characters.";
  }

  /** Where a path leads depends on the disk and its links, so no rule on arguments can know it. */
  private Path file(Map<String, Object> arguments) throws IOException {
    Path folder = root;
    if (folder == null) {
      throw new IOException("call begin_session first");
    }
    Path file = folder.resolve((String) requireNonNull(arguments.get("path")));
    Path real =
        Files.exists(file, LinkOption.NOFOLLOW_LINKS)
            ? file.toRealPath()
            : requireNonNull(file.getParent()).toRealPath().resolve(file.getFileName());
    if (!real.startsWith(folder)) {
      throw new IOException("the path is outside the workspace");
    }
    return real;
  }
}
