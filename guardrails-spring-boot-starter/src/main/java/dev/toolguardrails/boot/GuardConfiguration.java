package dev.toolguardrails.boot;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.config.ReloadingGuardrails;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.policy.Approver;
import dev.toolguardrails.policy.Level;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** The guard of an application that has none of its own. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnMissingBean(PreToolUseHook.class)
final class GuardConfiguration {
  private final GuardrailsProperties properties;
  private final ConfigFile file;
  private final ObjectProvider<AuditListener> listeners;
  private final ObjectProvider<Approver> approvers;
  private final ObjectProvider<GuardrailsCustomizer> customizers;

  GuardConfiguration(
      GuardrailsProperties properties,
      ResourceLoader resources,
      ObjectProvider<AuditListener> listeners,
      ObjectProvider<Approver> approvers,
      ObjectProvider<GuardrailsCustomizer> customizers) {
    this.properties = properties;
    this.file = ConfigFile.find(properties.config(), resources);
    this.listeners = listeners;
    this.approvers = approvers;
    this.customizers = customizers;
  }

  @Bean
  @Conditional(Reloads.class)
  ReloadingGuardrails reloadingGuardrails() throws IOException {
    return ReloadingGuardrails.builder(file.toFollow()).customize(additions()).build();
  }

  @Bean
  @ConditionalOnMissingBean(ReloadingGuardrails.class)
  Guardrails guardrails() throws IOException {
    Guardrails.Builder guard = file.read();
    additions().accept(guard);
    return guard.build();
  }

  ConfigFile file() {
    return file;
  }

  /** What properties and beans add to each version of the file. */
  private Consumer<Guardrails.Builder> additions() {
    Level level = properties.level();
    Boolean repair = properties.repair();
    Approver approver = approvers.getIfAvailable();
    List<AuditListener> hearing = listeners.orderedStream().toList();
    List<GuardrailsCustomizer> changes = customizers.orderedStream().toList();
    return guard -> {
      if (level != null) {
        guard.adjustEnforcement(enforcement -> enforcement.level(level));
      }
      if (repair != null) {
        guard.repair(repair);
      }
      if (approver != null) {
        guard.adjustPolicy(policy -> policy.approver(approver));
      }
      hearing.forEach(guard::listener);
      changes.forEach(change -> change.customize(guard));
    };
  }

  /** Reads the property as it is bound, in which "on" and "yes" are true too. */
  static final class Reloads implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
      return context.getEnvironment().getProperty("guardrails.reload", Boolean.class, false);
    }
  }
}
