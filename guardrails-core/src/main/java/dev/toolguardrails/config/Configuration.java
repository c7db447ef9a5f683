package dev.toolguardrails.config;

import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.schema.ToolDefinition;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that has been read and checked, with nothing opened yet.
 *
 * @param guard everything but the audit log and the state store
 * @param definitions those of its tool and catalogue files
 */
record Configuration(
    Guardrails.Builder guard,
    List<ToolDefinition> definitions,
    YamlReader.Document document,
    Sources sources) {
  /** The guard's builder, with the audit log and the state store opened and added. */
  Guardrails.Builder open() {
    AuditLog log = openAuditLog();
    try {
      openStateStore().ifPresent(guard::stateStore);
    } catch (Throwable e) {
      if (log != null) {
        log.close();
      }
      throw e;
    }
    return log == null ? guard : guard.listener(log);
  }

  Optional<AuditSettings> auditSettings() {
    return Optional.ofNullable(document.root().find("audit"))
        .map(node -> AuditSettings.at(sources.pathToWrite(node.get("file")), node));
  }

  @Nullable AuditLog openAuditLog() {
    try {
      return auditSettings().map(AuditSettings::open).orElse(null);
    } catch (UncheckedIOException e) {
      throw document.root().get("audit").get("file").error(String.valueOf(e.getMessage()));
    }
  }

  Optional<URI> stateStoreAddress() {
    Node node = document.root().find("stateStore");
    try {
      return node == null ? Optional.empty() : Optional.of(new URI(sources.expand(node)));
    } catch (URISyntaxException e) {
      // The address may hold a password, so it is not shown.
      throw stateStoreError(
          "stateStore is not an address such as redis://localhost:6379: " + e.getReason());
    }
  }

  Optional<StateStore> openStateStore() {
    Optional<URI> address = stateStoreAddress();
    try {
      return address.map(StateStore::open);
    } catch (RuntimeException e) {
      throw stateStoreError(String.valueOf(e.getMessage()));
    }
  }

  ConfigException stateStoreError(String problem) {
    return requireNonNullElse(document.root().find("stateStore"), document.root()).error(problem);
  }
}
