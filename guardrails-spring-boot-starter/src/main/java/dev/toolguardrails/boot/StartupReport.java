package dev.toolguardrails.boot;

import dev.toolguardrails.hook.PreToolUseHook;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Once the beans are made, says in one line what is guarded, and warns of what is not. */
final class StartupReport implements SmartInitializingSingleton {
  private final ConfigurableListableBeanFactory beans;
  private final ApplicationGuard guard;
  private final Coverage coverage;
  private final GuardrailsProperties properties;

  /** A bean that looks for gaps which show only once all beans are made. */
  interface Survey {
    /** Notes gaps, and returns a sentence on those that it cannot see, or nothing. */
    String survey();
  }

  StartupReport(
      ConfigurableListableBeanFactory beans,
      ApplicationGuard guard,
      Coverage coverage,
      GuardrailsProperties properties) {
    this.beans = beans;
    this.guard = guard;
    this.coverage = coverage;
    this.properties = properties;
  }

  @Override
  public void afterSingletonsInstantiated() {
    PreToolUseHook hook = guard.bean();
    StringBuilder remarks = new StringBuilder();
    beans.getBeanProvider(Survey.class).forEach(survey -> remarks.append(survey.survey()));
    GuardConfiguration supplied = beans.getBeanProvider(GuardConfiguration.class).getIfAvailable();
    if (supplied != null) {
      coverage.report("the starter's guard and " + supplied.file(), remarks.toString());
      return;
    }
    if (properties.shapeTheGuard()
        || beans.getBeanNamesForType(GuardrailsCustomizer.class).length > 0) {
      coverage.gap(
          "The guardrails.* properties and GuardrailsCustomizer beans are ignored, since the"
              + " application has a guard of its own.");
    }
    coverage.report("the application's own guard" + nameOf(hook), remarks.toString());
  }

  private String nameOf(PreToolUseHook hook) {
    for (String name : beans.getBeanNamesForType(PreToolUseHook.class)) {
      if (hook.equals(beans.getSingleton(name))) {
        return " '" + name + "'";
      }
    }
    return "";
  }
}
