package dev.toolguardrails.springai;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.PreToolUseHook;
import org.springframework.ai.chat.client.ChatClient;

/** What the tests share that need only OpenAI's client, which passes on any argument text. */
abstract class Conversation {
  final ScriptedServer server = ScriptedServer.of(Provider.OPENAI);
  final Shop shop = new Shop();

  ChatClient client(PreToolUseHook hook) {
    return SpringAiGuard.of(hook).protect(ChatClient.create(server.model()));
  }

  ChatClient.ChatClientRequestSpec request(Guardrails.Builder guard) {
    return client(guard.build()).prompt("Go.").tools(shop);
  }

  String ask(Guardrails.Builder guard) {
    return request(guard).call().content();
  }
}
