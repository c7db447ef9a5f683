package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.policy.StateStore;
import dev.toolguardrails.redis.RedisAddress.Topology;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.HostAndPort;

class RedisAddressTest {
  @ParameterizedTest
  @CsvSource({
    "redis://cache,                    false, cache,    6379,    ,        , 0",
    "REDISS://my_cache:7000/3,         true,  my_cache, 7000,    ,        , 3",
    "redis://:p%40s+s%2F@cache/,       false, cache,    6379,    , p@s+s/ , 0",
    "redis://word@cache,               false, cache,    6379,    , word   , 0",
    "redis://app:a:b@[::1]:1,          false, [::1],    1,    app, a:b    , 0"
  })
  void readsEachPart(
      URI address, boolean tls, String host, int port, String user, String password, int database) {
    assertThat(RedisAddress.parse(address))
        .isEqualTo(
            new RedisAddress(
                Topology.SINGLE,
                tls,
                List.of(new HostAndPort(host, port)),
                user,
                password,
                database,
                Map.of()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "redis-sentinel://:pw@a,b_2:7000/1?primary=shop | SENTINEL | false | a:26379,b_2:7000",
        "rediss-sentinel://a?primary=shop               | SENTINEL | true  | a:26379",
        "redis-cluster://app:p,w@a,b:7000               | CLUSTER  | false | a:6379,b:7000",
        "Rediss-Cluster://a/0?prefix=shop:              | CLUSTER  | true  | a:6379"
      })
  void readsSeveralHosts(URI address, Topology topology, boolean tls, String servers) {
    assertThat(RedisAddress.parse(address))
        .returns(topology, RedisAddress::topology)
        .returns(tls, RedisAddress::tls)
        .hasToString(servers);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis://:pass#word@cache",
        "redis://app:12/word@cache",
        "redis://app:12?word@cache",
        "redis://app:word",
        "redis:word",
        "redis-cluster://a,,b",
        "redis:///0"
      })
  void refusesAMistypedAddressWithoutQuotingIt(URI address) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StateStore.open(address))
        .withMessage(
            "a Redis address must be redis://[[user]:password@]host[:port][/database], with any / ? # @ in the password percent-encoded");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "http://cache | a Redis address must start with redis://, redis-sentinel:// or redis-cluster://, with rediss in place of redis for TLS",
        "redis://a,b | an address with several hosts must start with redis-sentinel:// or redis-cluster://",
        "redis-cluster://a/1 | a cluster has no databases; set the option prefix in place of one",
        "redis-sentinel://a | a Sentinel address must name the primary, as in ?primary=mymaster",
        "redis-sentinel://a?master=m | the options of a Redis address are primary=NAME, sentinelUser=NAME, sentinelPassword=TEXT, prefix=TEXT and timeoutMillis=NUMBER",
        "redis://cache:70000 | the port of a Redis address must be from 1 to 65535",
        "redis://cache?password=word | the options of a Redis address are prefix=TEXT and timeoutMillis=NUMBER",
        "redis://cache?timeoutMillis=0 | timeout must be positive, but is PT0S"
      })
  void namesWhatIsWrong(URI address, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RedisStateStore.builder(address))
        .withMessage(message);
  }
}
