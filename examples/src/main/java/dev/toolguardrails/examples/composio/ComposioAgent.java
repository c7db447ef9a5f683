package dev.toolguardrails.examples.composio;

import dev.langchain4j.mcp.McpToolProvider;
import dev.langchain4j.mcp.client.DefaultMcpClient;
import dev.langchain4j.mcp.client.McpClient;
import dev.langchain4j.mcp.client.transport.McpTransport;
import dev.langchain4j.mcp.client.transport.http.StreamableHttpMcpTransport;
import dev.langchain4j.model.chat.ChatModel;
import dev.langchain4j.model.openai.OpenAiChatModel;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.composio.ComposioCatalog;
import dev.toolguardrails.composio.ComposioClient;
import dev.toolguardrails.composio.ComposioSession;
import dev.toolguardrails.langchain4j.GuardedAiServices;
import dev.toolguardrails.schema.ToolPack;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** The whole way from a Composio API key to a guarded agent that runs Gmail's tools over MCP. */
public final class ComposioAgent {
  private static final String USAGE =
      """
      Usage: ComposioAgent USER                prints the page where the user connects Gmail
             ComposioAgent USER MODEL MESSAGE  runs the agent, which can really send mail
      The keys are in COMPOSIO_API_KEY and OPENAI_API_KEY.""";

  interface Assistant {
    String chat(String message);
  }

  private ComposioAgent() {}

  /** Connects a user's account, or answers their message, with Composio and OpenAI themselves. */
  public static void main(String[] args) throws Exception {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    String apiKey = System.getenv("COMPOSIO_API_KEY");
    if (apiKey == null || (args.length != 1 && args.length != 3)) {
      System.err.println(USAGE);
      System.exit(2);
      return;
    }
    ComposioClient composio = ComposioClient.builder(apiKey).build();
    if (args.length == 1) {
      out.println(composio.openSession(args[0], "gmail").link("gmail"));
      return;
    }
    ChatModel model =
        OpenAiChatModel.builder()
            .apiKey(System.getenv("OPENAI_API_KEY"))
            .modelName(args[1])
            .build();
    out.println(chat(composio, apiKey, args[0], model, args[2]));
  }

  @SuppressWarnings("try") // The client's close() declares Exception.
  static String chat(
      ComposioClient composio, String apiKey, String userId, ChatModel model, String message)
      throws Exception {
    ComposioSession session = composio.openSession(userId, "gmail");
    Guardrails guard =
        Guardrails.builder()
            .pack(ToolPack.named("composio"))
            .catalog(ComposioCatalog.builder(composio).lookUpOnDemand().build())
            .build();
    McpTransport transport =
        StreamableHttpMcpTransport.builder()
            .url(session.mcpAddress().toString())
            .customHeaders(Map.of("x-api-key", apiKey))
            .build();
    try (McpClient mcp = DefaultMcpClient.builder().transport(transport).build()) {
      return GuardedAiServices.builder(Assistant.class, guard)
          .chatModel(model)
          .toolProvider(McpToolProvider.builder().mcpClients(mcp).build())
          .build()
          .chat(message);
    }
  }
}
