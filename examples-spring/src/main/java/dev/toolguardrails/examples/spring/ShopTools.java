package dev.toolguardrails.examples.spring;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.stereotype.Component;

@Component
class ShopTools {
  private final List<String> orders = new CopyOnWriteArrayList<>();

  @Tool(description = "Orders boxes of an item")
  String order(String item, @Min(1) @Max(20) int boxes) {
    orders.add(boxes + " x " + item);
    return "Ordered.";
  }

  List<String> orders() {
    return List.copyOf(orders);
  }
}
