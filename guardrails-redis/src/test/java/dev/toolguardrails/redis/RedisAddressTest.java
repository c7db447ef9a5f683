package dev.toolguardrails.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.policy.StateStore;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        .isEqualTo(new RedisAddress(tls, host, port, user, password, database, Map.of()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis://:pass#word@cache",
        "redis://app:12/word@cache",
        "redis://app:12?word@cache",
        "redis://app:word",
        "redis:word",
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
        "http://cache | a Redis address must start with redis:// or rediss://",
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
