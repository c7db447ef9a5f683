package dev.toolguardrails.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.NumericNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.ser.std.StdSerializer;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.toolguardrails.internal.text.Text;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes a tree, or plain Java maps, lists and scalars, as one line of JSON. */
final class JsonWriter {
  private static final int CHUNK = 4_096;
  private static final int HASH_LENGTH = 64;
  private static final int LONG_DIGITS = 19;

  private enum Form {
    PLAIN,
    CANONICAL,
    DIGESTED
  }

  private final StringBuilder out = new StringBuilder();
  private final Form form;
  private UnaryOperator<JsonNode> view = UnaryOperator.identity();
  private @Nullable MessageDigest sha;
  private boolean tooDeep;

  private JsonWriter(Form form) {
    this.form = form;
  }

  static String write(@Nullable Object value) {
    return new JsonWriter(Form.PLAIN).value(value, 0).out.toString();
  }

  static String canonical(JsonNode value) {
    return new JsonWriter(Form.CANONICAL).value(value, 0).out.toString();
  }

  /** The canonical text if it is shorter than its SHA-256, else that. */
  static String fingerprint(JsonNode value) {
    JsonWriter writer = new JsonWriter(Form.DIGESTED).value(value, 0);
    return writer.sha == null && writer.out.length() < HASH_LENGTH
        ? writer.out.toString()
        : HexFormat.of().formatHex(writer.drain().digest());
  }

  /** The SHA-256 of the canonical text, with each value replaced by what a view shows of it. */
  static String digest(JsonNode value, UnaryOperator<JsonNode> view) {
    JsonWriter writer = new JsonWriter(Form.DIGESTED);
    writer.view = view;
    return HexFormat.of().formatHex(writer.value(value, 0).drain().digest());
  }

  private JsonWriter value(@Nullable Object value, int depth) {
    // The text so far is already nested beyond every reader's limit, so it will be refused as such.
    tooDeep |= depth > JsonLimits.MAX_DEPTH * 2;
    if (tooDeep) {
      return this;
    }
    drainIfFull();
    if (value instanceof JsonNode node) {
      node(view.apply(node), depth);
    } else if (value instanceof Map<?, ?> map) {
      object(map.entrySet(), depth);
    } else if (value instanceof Collection<?> items) {
      array(items, depth);
    } else if (value instanceof CharSequence text) {
      string(text.toString());
    } else if (value == null || value instanceof Boolean || value instanceof Number) {
      out.append(value);
    } else {
      node(Beans.MAPPER.valueToTree(value), depth);
    }
    return this;
  }

  private void node(JsonNode node, int depth) {
    switch (node.getNodeType()) {
      case OBJECT -> object(node.properties(), depth);
      case ARRAY -> array(node, depth);
      case NUMBER -> out.append(form == Form.PLAIN ? node.numberValue() : canonicalNumber(node));
      case BOOLEAN -> out.append(node.booleanValue());
      case NULL, MISSING -> out.append("null");
      case POJO -> value(((POJONode) node).getPojo(), depth + 1);
      default -> string(node.asText());
    }
  }

  private void object(Collection<? extends Map.Entry<?, ?>> fields, int depth) {
    Collection<? extends Map.Entry<?, ?>> ordered =
        form == Form.PLAIN || fields.size() < 2
            ? fields
            : fields.stream()
                .sorted(Comparator.comparing(field -> String.valueOf(field.getKey())))
                .toList();
    out.append('{');
    String comma = "";
    for (Map.Entry<?, ?> field : ordered) {
      out.append(comma);
      string(String.valueOf(field.getKey()));
      out.append(':');
      value(field.getValue(), depth + 1);
      comma = ",";
    }
    out.append('}');
  }

  private void array(Iterable<?> items, int depth) {
    out.append('[');
    String comma = "";
    for (Object item : items) {
      out.append(comma);
      value(item, depth + 1);
      comma = ",";
    }
    out.append(']');
  }

  private void string(String text) {
    out.append('"');
    for (int start = 0; start < text.length(); ) {
      int end = Math.min(start + CHUNK, text.length());
      end +=
          end < text.length() && Character.isSurrogatePair(text.charAt(end - 1), text.charAt(end))
              ? 1
              : 0;
      Text.escape(text.substring(start, end), out);
      drainIfFull();
      start = end;
    }
    out.append('"');
  }

  private void drainIfFull() {
    if (form == Form.DIGESTED && out.length() >= CHUNK) {
      drain();
    }
  }

  private MessageDigest drain() {
    try {
      sha = sha == null ? MessageDigest.getInstance("SHA-256") : sha;
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
    sha.update(out.toString().getBytes(UTF_8));
    out.setLength(0);
    return sha;
  }

  /** Counts zeros in the digits, since {@code stripTrailingZeros} divides once for each. */
  private static String canonicalNumber(JsonNode node) {
    if (node.isInt() || node.isLong() || (node instanceof NumericNode number && number.isNaN())) {
      return node.asText();
    }
    BigDecimal number = node.decimalValue();
    if (number.signum() == 0) {
      return "0";
    }
    String digits = number.unscaledValue().toString();
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    int zeros = digits.length() - end;
    BigDecimal shortest =
        new BigDecimal(
            number.unscaledValue().divide(BigInteger.TEN.pow(zeros)), number.scale() - zeros);
    boolean isShortInteger =
        shortest.scale() <= 0 && (long) shortest.precision() - shortest.scale() <= LONG_DIGITS;
    return isShortInteger ? shortest.toPlainString() : shortest.toString();
  }

  /** Loaded only when a map holds some other object: a mapper is slow to start. */
  private static final class Beans {
    static final ObjectMapper MAPPER = new ObjectMapper().registerModule(standardTypes());

    /** Jackson refuses these without modules that core does not bring. Dates become ISO 8601. */
    private static SimpleModule standardTypes() {
      SimpleModule module = new SimpleModule();
      for (Class<?> type : List.of(TemporalAccessor.class, TemporalAmount.class, ZoneId.class)) {
        module.addSerializer(type, ToStringSerializer.instance);
      }
      return module.addSerializer(
          new StdSerializer<Optional<?>>(Optional.class, false) {
            private static final long serialVersionUID = 1L;

            @Override
            public void serialize(
                Optional<?> value, JsonGenerator json, SerializerProvider provider)
                throws IOException {
              provider.defaultSerializeValue(value.orElse(null), json);
            }
          });
    }
  }
}
