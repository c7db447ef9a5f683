package dev.toolguardrails.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.langchain4j.agent.tool.Tool;
import dev.langchain4j.agent.tool.ToolMemoryId;
import dev.langchain4j.agent.tool.ToolSpecification;
import dev.langchain4j.data.image.Image;
import dev.langchain4j.invocation.InvocationContext;
import dev.langchain4j.service.tool.ToolExecutor;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolException;
import dev.toolguardrails.execute.ToolResult;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LangChain4jToolsTest {
  static class Base {
    @Tool
    String whoAmI(@ToolMemoryId Object memoryId) {
      return "user " + memoryId;
    }
  }

  static class Shop extends Base {
    final List<String> orders = new CopyOnWriteArrayList<>();

    @Tool
    int order(String item) {
      orders.add(item);
      return switch (item) {
        case "ghost" -> throw new IllegalStateException("We have no ghosts.");
        case "cable" -> throw new UncheckedIOException(new IOException("reset by 10.0.0.7"));
        case "later" -> throw ToolException.unavailable("closed for lunch");
        default -> orders.size();
      };
    }

    @Tool(name = "photo")
    Image takePhoto() {
      return Image.builder().base64Data("AA==").mimeType("image/png").build();
    }
  }

  private final Shop shop = new Shop();

  private static GuardedExecutor executor(LangChain4jTools tools) {
    Guardrails.Builder guard =
        Guardrails.builder()
            .contract(
                ToolContract.named("order").idempotency(ToolContract.Idempotency.KEYED).build());
    Stream.of("whoAmI", "photo", "echo")
        .forEach(name -> guard.contract(ToolContract.named(name).risk(Risk.READ).build()));
    return GuardedExecutor.builder(guard.build()).source(tools).build();
  }

  private static ToolCall call(String name, Map<String, ?> arguments) {
    return ToolCall.named(name).arguments(arguments).runId("run-1").id("call-1").build();
  }

  @Test
  void runsAMethodOnceForAKeyAndNeverWithoutItsArguments() {
    GuardedExecutor executor = executor(LangChain4jTools.ofObjects(shop));
    ToolCall tea = call("order", Map.of("item", "tea"));

    assertThat(executor.execute(call("order", Map.of())).text())
        .startsWith("⚠️ Invalid order call. Missing required fields: item.");
    assertThat(Stream.of(tea, tea).map(executor::execute).map(ToolResult::text))
        .containsExactly("1", "1");
    assertThat(shop.orders).containsExactly("tea");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ghost | TOOL_ERROR | We have no ghosts.",
        "cable | OUTCOME_UNKNOWN | ⚠️ The outcome of order is unknown: it broke off. It may have taken effect, so find out before you repeat it.",
        "later | UNAVAILABLE | ⚠️ order did not run: closed for lunch. You may send the same call again later."
      })
  void tellsAnAnswerFromABreak(String item, Status status, String text) {
    ToolResult result =
        executor(LangChain4jTools.ofObjects(shop)).execute(call("order", Map.of("item", item)));

    assertThat(result.status()).isEqualTo(status);
    assertThat(result.text()).isEqualTo(text);
  }

  @Test
  void givesAnInheritedToolItsMemoryId() {
    LangChain4jTools tools = LangChain4jTools.ofObjects(shop);
    LangChain4jTools custom =
        tools.withContext(call -> InvocationContext.builder().chatMemoryId(7).build());

    assertThat(
            Stream.of(tools, custom)
                .map(source -> executor(source).execute(call("whoAmI", Map.of())).text()))
        .containsExactly("user run-1", "user 7");
  }

  @Test
  void keepsAnImage() {
    ToolResult result = executor(LangChain4jTools.ofObjects(shop)).execute(call("photo", Map.of()));

    assertThat(result.output().orElseThrow().attachments())
        .hasToString("[{\"type\":\"image\",\"mimeType\":\"image/png\",\"data\":\"AA==\"}]");
  }

  @Test
  void runsAPlainExecutor() {
    ToolExecutor echo = (request, memoryId) -> request.id() + " of " + memoryId;
    LangChain4jTools tools =
        LangChain4jTools.of(Map.of(ToolSpecification.builder().name("echo").build(), echo));

    assertThat(executor(tools).execute(call("echo", Map.of())).text()).isEqualTo("call-1 of run-1");
  }

  @Test
  void failsEarly() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LangChain4jTools.ofObjects("text"))
        .withMessage("java.lang.String has no @Tool method");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LangChain4jTools.ofObjects(shop, new Base()))
        .withMessage("two tools are named whoAmI");
  }
}
