/** An application that names only what it uses itself. */
open module check {
  requires dev.toolguardrails;
  requires dev.toolguardrails.composio;
  requires dev.toolguardrails.redis;
  requires dev.toolguardrails.signatures;
  requires embedded.redis;
  requires micrometer.core;
  requires org.objectweb.asm;
}
