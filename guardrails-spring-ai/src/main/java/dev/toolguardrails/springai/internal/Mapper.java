package dev.toolguardrails.springai.internal;

import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.util.JsonHelper;
import org.springframework.ai.util.json.JsonParser;

/** The JSON helper that Spring AI's tools bind their arguments with. */
interface Mapper {
  Mapper IN_USE = Wiring.ADVISORS_RUN_TOOLS ? new Jackson3() : new Jackson2();

  @Nullable Object read(String json, Type type);

  /** Writes a value, or passes on a string that reads as JSON. */
  String forward(Object value);

  Object convert(Object value, Class<?> type);

  /** Spring AI 2's. */
  final class Jackson3 implements Mapper {
    private final JsonHelper helper = new JsonHelper();

    @Override
    public @Nullable Object read(String json, Type type) {
      return helper.fromJson(json, type);
    }

    @Override
    public String forward(Object value) {
      return helper.toJson(value, true);
    }

    @Override
    public Object convert(Object value, Class<?> type) {
      return helper.convertToTypedObject(value, type);
    }
  }

  /** Spring AI 1.1's. */
  @SuppressWarnings("removal")
  final class Jackson2 implements Mapper {
    @Override
    public @Nullable Object read(String json, Type type) {
      return JsonParser.fromJson(json, type);
    }

    @Override
    public String forward(Object value) {
      return JsonParser.toJson(value);
    }

    @Override
    public Object convert(Object value, Class<?> type) {
      return JsonParser.toTypedObject(value, type);
    }
  }
}
