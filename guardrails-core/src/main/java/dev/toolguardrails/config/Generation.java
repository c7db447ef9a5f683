package dev.toolguardrails.config;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditLog;
import dev.toolguardrails.policy.StateStore;
import java.net.URI;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One version of a reloading guard, with what the next version may take over from it. */
record Generation(
    Guardrails guard,
    Optional<AuditSettings> auditSettings,
    @Nullable AuditLog auditLog,
    Optional<URI> stateStoreAddress,
    boolean hasEndMarker) {

  /** Builds the first version, and leaves nothing open if that fails. */
  static Generation first(Configuration config, Consumer<Guardrails.Builder> changes) {
    Optional<StateStore> store = config.openStateStore();
    try {
      store.ifPresent(config.guard()::stateStore);
      changes.accept(config.guard());
      return build(config, null);
    } catch (Throwable e) {
      store.ifPresent(StateStore::close);
      throw e;
    }
  }

  /** Builds the version after this one, which stays whole and usable whatever happens. */
  Generation next(Configuration config, Consumer<Guardrails.Builder> changes) {
    if (hasEndMarker && !config.document().hasEndMarker()) {
      throw new IllegalArgumentException(
          "the last line \"...\" is gone, so the file looks half-written; put it back");
    }
    if (!stateStoreAddress.equals(config.stateStoreAddress())) {
      throw config.stateStoreError(
          "stateStore cannot change while running, since budgets and idempotency records would"
              + " stay behind; put it back, or restart");
    }
    changes.accept(config.guard());
    config.guard().succeeding(guard);
    return build(config, this);
  }

  private static Generation build(Configuration config, @Nullable Generation previous) {
    Optional<AuditSettings> settings = config.auditSettings();
    AuditLog kept =
        previous != null && previous.auditSettings.equals(settings) ? previous.auditLog : null;
    AuditLog opened = kept == null ? config.openAuditLog() : null;
    AuditLog log = kept == null ? opened : kept;
    try {
      return new Generation(
          (log == null ? config.guard() : config.guard().listener(log)).build(),
          settings,
          log,
          config.stateStoreAddress(),
          config.document().hasEndMarker());
    } catch (Throwable e) {
      if (opened != null) {
        opened.close();
      }
      throw e;
    }
  }
}
