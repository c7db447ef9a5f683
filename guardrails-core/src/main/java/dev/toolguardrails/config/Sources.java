package dev.toolguardrails.config;

import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.TextFiles;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What one reading of a configuration takes from outside its text: files and environment variables.
 * It remembers each file as it was read, so that a reload can tell when one has changed.
 */
final class Sources {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)(?::-([^}]*))?}");

  private final Path folder;
  private final Map<Path, Optional<String>> known;
  private final Map<Path, Optional<String>> files = new HashMap<>();

  private Sources(Path folder, Map<Path, Optional<String>> known) {
    this.folder = folder;
    this.known = known;
  }

  /**
   * The sources of a file, whose paths start from its own folder.
   *
   * @param known a {@link #snapshot} to use in place of reading those files again
   */
  static Sources beside(Path file, Map<Path, Optional<String>> known) {
    return new Sources(file.resolveSibling(""), known);
  }

  /** The text of each file as it is now; empty for one that cannot be read. */
  static Map<Path, Optional<String>> snapshot(Set<Path> files) {
    Map<Path, Optional<String>> texts = new HashMap<>();
    for (Path file : files) {
      try {
        texts.put(file, Optional.of(TextFiles.read(file)));
      } catch (IOException e) {
        texts.put(file, Optional.empty());
      }
    }
    return texts;
  }

  /** The files asked for so far, as a {@link #snapshot} of them would have been. */
  Map<Path, Optional<String>> files() {
    return Map.copyOf(files);
  }

  String read(Path file) throws IOException {
    Optional<String> seen = known.getOrDefault(file, Optional.empty());
    files.put(file, seen);
    String text = seen.isPresent() ? seen.get() : TextFiles.read(file);
    files.put(file, Optional.of(text));
    return text;
  }

  /** Parses the file that a node names; a fault gives both that node's line and the file. */
  <T> T parse(Node node, Function<String, T> parser) {
    Path file = resolve(folder, node);
    try {
      return parser.apply(read(file));
    } catch (IOException e) {
      throw node.error(String.valueOf(e.getMessage()));
    } catch (IllegalArgumentException | ConfigException e) {
      throw node.error(file + ": " + e.getMessage());
    }
  }

  /** A jar cannot be written to, so for a configuration in one this is the working directory's. */
  Path pathToWrite(Node node) {
    boolean onDisk = folder.getFileSystem().equals(FileSystems.getDefault());
    return resolve(onDisk ? folder : Path.of(""), node);
  }

  private Path resolve(Path start, Node node) {
    try {
      return start.resolve(Require.text(expand(node), node.key()));
    } catch (InvalidPathException e) {
      throw node.error(node.key() + " is not a path: " + e.getReason());
    }
  }

  /** A node's text with each {@code ${NAME}} and {@code ${NAME:-default}} filled in. */
  String expand(Node node) {
    Matcher variable = VARIABLE.matcher(node.text());
    StringBuilder expanded = new StringBuilder();
    while (variable.find()) {
      String name = variable.group(1);
      String value = System.getenv(name);
      value = value == null || value.isEmpty() ? variable.group(2) : value;
      if (value == null) {
        throw node.error(
            "the environment variable %s is not set; set it, or write ${%s:-default}"
                .formatted(name, name));
      }
      variable.appendReplacement(expanded, Matcher.quoteReplacement(value));
    }
    return variable.appendTail(expanded).toString();
  }
}
