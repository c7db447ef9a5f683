package dev.toolguardrails.config;

import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.internal.text.Require;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** The {@code audit} section. Equal settings mean that a reload can keep the open log. */
record AuditSettings(
    Path file,
    boolean includeValues,
    boolean durable,
    boolean failOpen,
    OptionalInt queueSize,
    Optional<Duration> timeout) {
  private static final List<String> KEYS =
      List.of("file", "includeValues", "durable", "failOpen", "queueSize", "timeout");

  /** Finds the faults of the section without asking for the environment. */
  static void check(Node node) {
    node.withKeys(KEYS).get("file").text();
    at(Path.of(""), node);
  }

  static AuditSettings at(Path file, Node node) {
    Node queueSize = node.find("queueSize");
    Node timeout = node.find("timeout");
    if (queueSize != null) {
      queueSize.read(size -> Require.atLeast(size.integer(), 1, "queueSize"));
    }
    if (timeout != null) {
      timeout.read(time -> Require.positive(time.duration(), "timeout"));
    }
    return new AuditSettings(
        file,
        isOn(node, "includeValues"),
        isOn(node, "durable"),
        isOn(node, "failOpen"),
        queueSize == null ? OptionalInt.empty() : OptionalInt.of(queueSize.integer()),
        Optional.ofNullable(timeout).map(Node::duration));
  }

  AuditLog open() {
    AuditLog.Builder log = AuditLog.builder(file);
    if (includeValues) {
      log.includeValues();
    }
    if (durable) {
      log.durable();
    }
    if (failOpen) {
      log.failOpen();
    }
    queueSize.ifPresent(log::queueSize);
    timeout.ifPresent(log::timeout);
    return log.build();
  }

  private static boolean isOn(Node node, String key) {
    Node flag = node.find(key);
    return flag != null && flag.flag();
  }
}
