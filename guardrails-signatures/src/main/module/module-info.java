module dev.toolguardrails.signatures {
  requires transitive dev.toolguardrails;
  requires com.github.benmanes.caffeine;
  requires org.objectweb.asm;
  requires org.slf4j;
  requires static jakarta.validation;
  requires static kotlin.reflect;
  requires static kotlin.stdlib;
  requires static org.jspecify;

  exports dev.toolguardrails.signatures.internal to
      dev.toolguardrails.boot,
      dev.toolguardrails.langchain4j,
      dev.toolguardrails.springai;
}
