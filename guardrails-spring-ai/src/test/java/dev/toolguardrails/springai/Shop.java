package dev.toolguardrails.springai;

import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.ai.tool.annotation.Tool;

/** Tools that note each call that reaches them. */
final class Shop {
  final List<String> ran = new CopyOnWriteArrayList<>();

  enum Speed {
    STANDARD,
    EXPRESS
  }

  record Line(String item, BigDecimal price) {}

  @Tool(description = "Orders an item")
  String order(String item, int qty) {
    return note(qty + " " + item);
  }

  @Tool(description = "Ships items")
  String ship(List<String> items, Speed speed) {
    return note(items + " " + speed);
  }

  @Tool(description = "Pays an amount")
  String pay(BigDecimal amount) {
    return note(amount.toPlainString());
  }

  @Tool(description = "Bills lines")
  String bill(List<Line> lines) {
    return note(lines.get(0).price().toPlainString());
  }

  @Tool(description = "Shows a receipt", returnDirect = true)
  String receipt(String item) {
    return note("receipt for " + item);
  }

  private String note(String what) {
    ran.add(what);
    return "Did " + what;
  }
}
