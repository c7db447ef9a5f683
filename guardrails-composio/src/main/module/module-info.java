module dev.toolguardrails.composio {
  requires transitive dev.toolguardrails;
  requires transitive java.net.http;
  requires com.github.benmanes.caffeine;
  requires org.slf4j;
  requires static org.jspecify;

  exports dev.toolguardrails.composio;

  provides dev.toolguardrails.schema.ToolPack.Provider with
      dev.toolguardrails.composio.ComposioPack;
}
