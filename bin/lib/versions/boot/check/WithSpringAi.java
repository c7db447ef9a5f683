package check;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.springframework.ai.chat.client.ChatClient;
import org.springframework.ai.ollama.api.OllamaApi;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Spring AI's auto-configured Ollama client, and a scripted server for it on this machine. */
@Configuration(proxyBeanMethods = false)
class WithSpringAi implements DisposableBean {
  private static final String REPLY =
      """
      {"model":"m","created_at":"2026-01-01T00:00:00Z","done":true,"done_reason":"stop",
       "message":{"role":"assistant","content":"done","tool_calls":[%s]}}""";
  private static final String CALL = "{\"function\":{\"name\":\"order\",\"arguments\":%s}}";

  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
  private final List<String> orders = new ArrayList<>();

  WithSpringAi() throws IOException {
    Iterator<String> script = List.of("{\"qty\":1}", "{\"item\":\"tea\",\"qty\":2}").iterator();
    server.createContext(
        "/",
        exchange -> {
          exchange.getRequestBody().readAllBytes();
          String calls = script.hasNext() ? CALL.formatted(script.next()) : "";
          byte[] body = REPLY.formatted(calls).getBytes(StandardCharsets.UTF_8);
          exchange.getResponseHeaders().set("Content-Type", "application/json");
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
  }

  @Tool
  void order(String item, int qty) {
    orders.add(qty + " " + item);
  }

  @Bean
  OllamaApi ollamaApi() {
    return OllamaApi.builder().baseUrl("http://127.0.0.1:" + server.getAddress().getPort()).build();
  }

  @Bean
  Application.Conversation springAi(ChatClient.Builder builder) {
    return () -> {
      builder.build().prompt("Go.").tools(this).call().content();
      return orders;
    };
  }

  @Override
  public void destroy() {
    server.stop(0);
  }
}
