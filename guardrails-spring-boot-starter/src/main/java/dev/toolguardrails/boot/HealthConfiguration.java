package dev.toolguardrails.boot;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The guard is down while its file does not load, or its audit log cannot be written. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnProperty(name = "management.health.guardrails.enabled", matchIfMissing = true)
final class HealthConfiguration {
  private HealthConfiguration() {}

  private static Map<String, String> failures(ApplicationGuard guard) {
    Map<String, String> failures = new LinkedHashMap<>();
    guard.reloading().forEach(each -> each.failure().ifPresent(e -> put(failures, "reload", e)));
    guard.guards().forEach(each -> each.auditFailure().ifPresent(e -> put(failures, "audit", e)));
    return failures;
  }

  private static void put(Map<String, String> failures, String part, Exception cause) {
    failures.put(part, requireNonNullElse(cause.getMessage(), cause.toString()));
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  static final class Boot4 {
    @Bean
    HealthIndicator guardrailsHealthIndicator(ApplicationGuard guard) {
      return () -> {
        Map<String, String> failures = failures(guard);
        return (failures.isEmpty() ? Health.up() : Health.down()).withDetails(failures).build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(org.springframework.boot.actuate.health.HealthIndicator.class)
  static final class Boot3 {
    @Bean
    org.springframework.boot.actuate.health.HealthIndicator guardrailsHealthIndicator(
        ApplicationGuard guard) {
      return () -> {
        Map<String, String> failures = failures(guard);
        var health = new org.springframework.boot.actuate.health.Health.Builder();
        return (failures.isEmpty() ? health.up() : health.down()).withDetails(failures).build();
      };
    }
  }
}
