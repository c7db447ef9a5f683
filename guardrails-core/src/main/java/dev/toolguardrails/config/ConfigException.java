package dev.toolguardrails.config;

/** A fault at a line of a configuration. The entry points add the file's name. */
final class ConfigException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ConfigException(long line, String problem) {
    super("line " + line + ": " + problem);
  }
}
