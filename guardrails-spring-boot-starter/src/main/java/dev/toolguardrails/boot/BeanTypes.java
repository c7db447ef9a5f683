package dev.toolguardrails.boot;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** What the rest of the application may take a bean to be. */
final class BeanTypes {
  private BeanTypes() {}

  /** Whether the bean is declared as no more than this type, so that any such can stand in. */
  static boolean isDeclaredAs(ConfigurableListableBeanFactory beans, String name, Class<?> type) {
    return !beans.containsBeanDefinition(name)
        || beans.isFactoryBean(name)
        || beans.getMergedBeanDefinition(name).getResolvableType().toClass().isAssignableFrom(type);
  }
}
