package dev.toolguardrails.examples.spring;

import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Has one conversation with a scripted model, and prints it. */
@SpringBootApplication(proxyBeanMethods = false)
public class ShopApplication {

  public static void main(String[] args) {
    SpringApplication.run(ShopApplication.class, args).close();
  }

  /** For a real model, remove this bean and add one of Spring AI's model starters. */
  @Bean
  ChatModel model() {
    return new ScriptedModel();
  }

  @Bean
  ApplicationRunner conversation(ChatClient.Builder builder, ShopTools shop) {
    ChatClient client = builder.defaultTools(shop).build();
    return arguments -> {
      System.out.println(client.prompt("Order five boxes of tea.").call().content());
      System.out.println("Orders placed: " + shop.orders());
    };
  }
}
