module dev.toolguardrails.redis {
  requires transitive dev.toolguardrails;
  requires transitive redis.clients.jedis;
  requires org.slf4j;
  requires static org.jspecify;

  // Jedis is an automatic module, which cannot ask for what it needs.
  requires com.google.gson;
  requires org.apache.commons.pool2;
  requires org.json;

  exports dev.toolguardrails.redis;

  provides dev.toolguardrails.policy.StateStore.Provider with
      dev.toolguardrails.redis.internal.RedisProvider;
}
