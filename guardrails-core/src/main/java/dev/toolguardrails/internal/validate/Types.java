package dev.toolguardrails.internal.validate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.JsonType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Sets of JSON types as bit masks, so that a type check is one instruction. */
public final class Types {
  public static final int STRING = 1;
  public static final int INTEGER = 2;
  public static final int FRACTION = 4;
  public static final int BOOLEAN = 8;
  public static final int ARRAY = 16;
  public static final int OBJECT = 32;
  public static final int NULL = 64;
  public static final int NUMBER = INTEGER | FRACTION;
  public static final int ANY = 127;

  private Types() {}

  public static int of(JsonNode value) {
    if (value instanceof TextNode) {
      return STRING;
    }
    if (value instanceof IntNode) {
      return INTEGER;
    }
    return switch (value.getNodeType()) {
      case OBJECT -> OBJECT;
      case ARRAY -> ARRAY;
      case BOOLEAN -> BOOLEAN;
      case NUMBER -> value.isIntegralNumber() || isWhole(value.decimalValue()) ? INTEGER : FRACTION;
      default -> NULL;
    };
  }

  public static boolean has(int types, int type) {
    return (types & type) != 0;
  }

  /** "a number" or "an array": what a value is, whole numbers not told from others. */
  public static String describe(JsonNode value) {
    return describe(value.isNumber() ? NUMBER : of(value));
  }

  /** "a string or null". */
  public static String describe(int types) {
    StringJoiner names = new StringJoiner(" or ").setEmptyValue("no value");
    for (JsonType type : JsonType.values()) {
      int mask = named(type.toString());
      if ((types & mask) == mask && (type != JsonType.INTEGER || !has(types, FRACTION))) {
        names.add(
            switch (type) {
              case NULL -> "null";
              case INTEGER, ARRAY, OBJECT -> "an " + type;
              default -> "a " + type;
            });
      }
    }
    return names.toString();
  }

  static int read(Keywords schema) {
    JsonNode type = schema.get("type");
    if (type.isMissingNode() || type.isNull()) {
      return ANY;
    }
    int types = 0;
    for (JsonNode name : type.isArray() ? type : List.of(type)) {
      // Gemini's function declarations spell types in capitals.
      int mask = named(name.isTextual() ? name.textValue().toLowerCase(Locale.ROOT) : "");
      if (mask == 0) {
        schema.problem("type", Text.clip(Json.write(name), 40) + " is not a JSON Schema type");
        return ANY;
      }
      types |= mask;
    }
    return types == 0 ? ANY : types;
  }

  private static int named(String name) {
    return switch (name) {
      case "string" -> STRING;
      case "integer" -> INTEGER;
      case "number" -> NUMBER;
      case "boolean" -> BOOLEAN;
      case "array" -> ARRAY;
      case "object" -> OBJECT;
      case "null" -> NULL;
      default -> 0;
    };
  }

  private static boolean isWhole(BigDecimal number) {
    return number.signum() == 0
        || number.scale() <= 0
        || (number.precision() > number.scale()
            && number.unscaledValue().mod(BigInteger.TEN.pow(number.scale())).signum() == 0);
  }
}
