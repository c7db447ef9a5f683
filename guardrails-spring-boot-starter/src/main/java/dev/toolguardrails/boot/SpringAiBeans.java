package dev.toolguardrails.boot;

import dev.toolguardrails.springai.SpringAiGuard;
import dev.toolguardrails.springai.internal.Fields;
import dev.toolguardrails.springai.internal.Wiring;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.client.DefaultChatClient.DefaultChatClientRequestSpec;
import org.springframework.ai.chat.client.advisor.api.Advisor;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Guards each bean through which Spring AI runs tools, and looks for clients that are no beans. */
final class SpringAiBeans implements BeanPostProcessor, StartupReport.Survey {
  private final ConfigurableListableBeanFactory beans;
  private final Coverage coverage;

  SpringAiBeans(ConfigurableListableBeanFactory beans, Coverage coverage) {
    this.beans = beans;
    this.coverage = coverage;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof ToolCallingManager manager) {
      return guardManager(manager, name);
    }
    if (bean instanceof ChatClient) {
      guardClient(bean, "ChatClient", name);
    } else if (bean instanceof ChatClient.Builder) {
      guardClient(bean, "ChatClient.Builder", name);
    } else if (bean instanceof ChatModel && !Wiring.ADVISORS_RUN_TOOLS) {
      guardHolder(bean, "ChatModel", name);
    } else if (Wiring.isToolAdvisor(bean)) {
      guardHolder(bean, "tool advisor", name);
    } else if (bean instanceof Advisor || Wiring.isToolAdvisorBuilder(bean)) {
      Wiring.secure(bean, this::wrap);
    }
    return bean;
  }

  @Override
  public String survey() {
    for (String name : beans.getSingletonNames()) {
      Object bean = beans.getSingleton(name);
      if (bean != null && !bean.getClass().getName().startsWith("org.springframework.")) {
        for (Fields.Slot<ChatClient> client : Fields.of(bean, ChatClient.class)) {
          DefaultChatClientRequestSpec defaults = Wiring.defaults(client.value());
          if (defaults != null && Wiring.guards(defaults).isEmpty()) {
            coverage.gap(
                ("Not guarded: the ChatClient in field %s of bean '%s', which was built by hand."
                        + " Pass it to protect() of the SpringAiGuard bean.")
                    .formatted(client.field().getName(), name));
          }
        }
      }
    }
    return Wiring.ADVISORS_RUN_TOOLS
        ? " A ChatClient that is no bean, nor from the injected builder, needs"
            + " SpringAiGuard.protect."
        : " A ChatModel that is no bean needs SpringAiGuard.protect on its client.";
  }

  private ToolCallingManager guardManager(ToolCallingManager manager, String name) {
    if (Wiring.guarded(manager) == null
        && !BeanTypes.isDeclaredAs(beans, name, ToolCallingManager.class)) {
      coverage.gap(
          ("Not guarded where the application calls it directly: ToolCallingManager '%s'."
                  + " Declare the bean by that interface.")
              .formatted(name));
      return manager;
    }
    coverage.guarded("ToolCallingManager", name);
    return Wiring.guarded(manager) == null ? wrap(manager) : manager;
  }

  private void guardClient(Object client, String kind, String name) {
    DefaultChatClientRequestSpec defaults = Wiring.defaults(client);
    if (defaults == null) {
      coverage.gap(
          "Not guarded unless the client behind it is: %s '%s', which Spring AI did not make."
              .formatted(kind, name));
      return;
    }
    Wiring.addAdvisors(defaults, guard().advisors());
    coverage.guarded(kind, name);
    for (Advisor advisor : defaults.getAdvisors()) {
      if (Wiring.isToolAdvisor(advisor) && !Wiring.canSecure(advisor)) {
        withoutManager("the tool advisor of " + kind, name);
      }
    }
  }

  private void guardHolder(Object holder, String kind, String name) {
    if (Wiring.secure(holder, this::wrap)) {
      coverage.guarded(kind, name);
    } else {
      withoutManager(kind, name);
    }
  }

  private void withoutManager(String kind, String name) {
    coverage.gap(
        ("Not guarded if it runs tools by itself: %s '%s', which has no ToolCallingManager field"
                + " to replace. Give it a manager from SpringAiGuard.wrap.")
            .formatted(kind, name));
  }

  private ToolCallingManager wrap(ToolCallingManager manager) {
    return guard().wrap(manager);
  }

  private SpringAiGuard guard() {
    return beans.getBean(SpringAiGuard.class);
  }
}
