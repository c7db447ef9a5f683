module dev.toolguardrails {
  requires transitive com.fasterxml.jackson.databind;
  requires com.github.benmanes.caffeine;
  requires org.slf4j;
  requires org.yaml.snakeyaml;
  requires static micrometer.core;
  requires static org.jspecify;

  exports dev.toolguardrails;
  exports dev.toolguardrails.audit;
  exports dev.toolguardrails.config;
  exports dev.toolguardrails.execute;
  exports dev.toolguardrails.hook;
  exports dev.toolguardrails.policy;
  exports dev.toolguardrails.schema;
  exports dev.toolguardrails.internal.feedback to
      dev.toolguardrails.boot,
      dev.toolguardrails.cli,
      dev.toolguardrails.composio,
      dev.toolguardrails.langchain4j,
      dev.toolguardrails.mcp,
      dev.toolguardrails.redis,
      dev.toolguardrails.signatures,
      dev.toolguardrails.springai;
  exports dev.toolguardrails.internal.json to
      dev.toolguardrails.boot,
      dev.toolguardrails.cli,
      dev.toolguardrails.composio,
      dev.toolguardrails.langchain4j,
      dev.toolguardrails.mcp,
      dev.toolguardrails.redis,
      dev.toolguardrails.signatures,
      dev.toolguardrails.springai;
  exports dev.toolguardrails.internal.text to
      dev.toolguardrails.boot,
      dev.toolguardrails.cli,
      dev.toolguardrails.composio,
      dev.toolguardrails.langchain4j,
      dev.toolguardrails.mcp,
      dev.toolguardrails.redis,
      dev.toolguardrails.signatures,
      dev.toolguardrails.springai;

  // The configuration's JSON Schema is a resource of this package.
  opens dev.toolguardrails.config;

  uses dev.toolguardrails.policy.StateStore.Provider;
  uses dev.toolguardrails.schema.ToolPack.Provider;
}
