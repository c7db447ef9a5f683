package dev.toolguardrails.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.util.JedisClusterCRC16;

/**
 * Makes compare-and-set writes that are safe to send twice. Each has a number, and leaves it in a
 * receipt that belongs to this store and that key. A write that finds its own number gives the same
 * answer again, and one that finds a later number does nothing.
 *
 * <p>The receipt stands beside the value, not in it, so that releases which know nothing of
 * receipts can share the state. Thread-safe, if writes to one key are made one after the other.
 */
final class Writes {
  /** A receipt is negative for a write that changed nothing. The empty string is no value. */
  private static final byte[] SCRIPT =
      bytes(
          """
          local number, undone, expected, replacement, millis = unpack(ARGV)
          local receipt = redis.call('GET', KEYS[2]) or '0'
          if math.abs(tonumber(receipt)) >= tonumber(number) then
            return receipt == number and 1 or 0
          end
          local value = redis.call('GET', KEYS[1])
          local fits = (value and '=' .. value or '') == expected
            and (undone == '' or undone == receipt)
          if fits and replacement == '' then redis.call('DEL', KEYS[1])
          elseif fits then redis.call('SET', KEYS[1], string.sub(replacement, 2), 'PX', millis) end
          redis.call('SET', KEYS[2], fits and number or '-' .. number, 'EX', 600)
          return fits and 1 or 0
          """);

  private static final byte[] NONE = {};

  /** Every slot is that of some number below this. */
  private static final int TAGS = 110_000;

  private final String prefix;
  private final String owner = UUID.randomUUID().toString();
  private final AtomicLong numbers = new AtomicLong();

  Writes(String prefix) {
    this.prefix = prefix;
  }

  /** A write that replaces a value, provided that it is still the one seen. */
  Write replace(String key, byte @Nullable [] seen, @Nullable String next, Duration timeToLive) {
    return new Write(
        List.of(bytes(prefix + key), bytes(receiptKey(key))),
        NONE,
        marked(seen),
        marked(next == null ? null : bytes(next)),
        bytes(Long.toString(Math.max(1, TimeUnit.MILLISECONDS.convert(timeToLive)))));
  }

  /** A script's keys must share a Cluster slot, which the first {@code {tag}} in a key decides. */
  String receiptKey(String key) {
    String whole = prefix + key;
    int slot = slot(whole);
    String start = prefix + "receipt:v1:" + owner + ":{";
    String plain = start + whole + "}";
    if (slot(plain) == slot) {
      return plain;
    }
    // The key has braces of its own.
    int tag = 0;
    while (tag < TAGS && slot(Integer.toString(tag)) != slot) {
      tag++;
    }
    return start + tag + "}" + key;
  }

  private static int slot(String key) {
    return JedisClusterCRC16.getSlot(bytes(key));
  }

  private static byte[] marked(byte @Nullable [] value) {
    if (value == null) {
      return NONE;
    }
    byte[] marked = new byte[value.length + 1];
    marked[0] = '=';
    System.arraycopy(value, 0, marked, 1, value.length);
    return marked;
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  /** One numbered write. */
  final class Write {
    private final byte[] number = bytes(Long.toString(numbers.incrementAndGet()));
    private final List<byte[]> keys;
    private final byte[] undone;
    private final byte[] expected;
    private final byte[] replacement;
    private final byte[] millis;

    private Write(
        List<byte[]> keys, byte[] undone, byte[] expected, byte[] replacement, byte[] millis) {
      this.keys = keys;
      this.undone = undone;
      this.expected = expected;
      this.replacement = replacement;
      this.millis = millis;
    }

    /** Whether it took effect, now or when it was sent before. */
    boolean sendOver(Transport transport) {
      List<byte[]> arguments = List.of(number, undone, expected, replacement, millis);
      return Long.valueOf(1).equals(transport.eval(SCRIPT, keys, arguments));
    }

    /**
     * The write that takes this one back, if it took effect and the value has not changed since.
     * Its later number also stops this one, should that still be on its way.
     */
    Write undo() {
      return new Write(keys, number, replacement, expected, millis);
    }
  }
}
