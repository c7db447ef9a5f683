package dev.toolguardrails.boot;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.slf4j.LoggerFactory;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.model.chat.client.autoconfigure.ChatClientAutoConfiguration;
import org.springframework.ai.model.tool.autoconfigure.ToolCallingAutoConfiguration;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** A small application with Spring AI's auto-configuration, and what the starter logs. */
abstract class StarterTest {
  static final String TEA = "{\"item\":\"tea\",\"qty\":2}";
  static final String NO_ITEM = "{\"qty\":2}";

  final ScriptedModel model = new ScriptedModel();
  final Shop shop = new Shop();
  final ApplicationContextRunner application =
      new ApplicationContextRunner()
          .withBean("model", ScriptedModel.class, () -> model)
          .withConfiguration(
              AutoConfigurations.of(
                  GuardrailsAutoConfiguration.class,
                  ChatClientAutoConfiguration.class,
                  ToolCallingAutoConfiguration.class));

  private final Logger logger = (Logger) LoggerFactory.getLogger(GuardrailsAutoConfiguration.class);
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();

  static final class Shop {
    final List<String> orders = new CopyOnWriteArrayList<>();

    @Tool
    void order(String item, int qty) {
      orders.add(qty + " " + item);
    }
  }

  @BeforeEach
  void listen() {
    log.start();
    logger.setLevel(Level.INFO);
    logger.addAppender(log);
  }

  @AfterEach
  void stopListening() {
    logger.detachAppender(log);
  }

  List<String> logged(Level level) {
    return log.list.stream()
        .filter(event -> event.getLevel() == level)
        .map(ILoggingEvent::getFormattedMessage)
        .toList();
  }

  /** Has the model call order through the injected builder, and returns what it was told. */
  String order(ApplicationContext context, String arguments) {
    return order(context.getBean(ChatClient.Builder.class).build(), arguments);
  }

  String order(ChatClient client, String arguments) {
    model.willCall("order", arguments);
    return client.prompt("Go.").tools(shop).call().content();
  }
}
