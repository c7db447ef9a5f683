package dev.toolguardrails.boot;

import dev.toolguardrails.audit.GuardMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The meters. The starter's guard takes the listener like any other; give it to your own. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(MeterRegistry.class)
@ConditionalOnBean(MeterRegistry.class)
final class MetricsConfiguration {

  @Bean
  @ConditionalOnMissingBean
  GuardMetrics guardMetrics(MeterRegistry registry) {
    return GuardMetrics.builder(registry).build();
  }

  @Bean
  SmartInitializingSingleton guardrailsStatistics(GuardMetrics metrics, ApplicationGuard guard) {
    // The versions of a reloading guard share their statistics, so the first can speak for all.
    return () -> guard.guards().stream().findFirst().ifPresent(one -> metrics.monitor(one::stats));
  }
}
