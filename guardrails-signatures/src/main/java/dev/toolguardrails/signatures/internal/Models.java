package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleKeyDeserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;

/** Mappers that see classes as a binder does, for {@link Dialect#model()}. They bind nothing. */
public final class Models {
  private Models() {}

  /** Jackson 2 with the modules on the class path, skipping unknown fields. */
  public static ObjectMapper jackson2() {
    return JsonMapper.builder()
        .findAndAddModules()
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .build();
  }

  /** Jackson 2, standing in for Jackson 3 with its defaults and annotations. */
  public static ObjectMapper jackson3() {
    SimpleModule keys = new SimpleModule();
    keys.setKeyDeserializers(new AnyKeys());
    return JsonMapper.builder()
        .annotationIntrospector(new Jackson3Annotations())
        .addModule(keys)
        .disable(MapperFeature.ALLOW_FINAL_FIELDS_AS_MUTATORS, MapperFeature.USE_GETTERS_AS_SETTERS)
        .enable(MapperFeature.USE_STD_BEAN_NAMING)
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
        .build();
  }

  /** Jackson 3 has more types of map key, and one that Jackson 2 lacks would hide a whole class. */
  private static final class AnyKeys extends SimpleKeyDeserializers {
    private static final long serialVersionUID = 1;

    @Override
    public KeyDeserializer findKeyDeserializer(
        JavaType type, DeserializationConfig config, BeanDescription description) {
      return new KeyDeserializer() {
        @Override
        public Object deserializeKey(String key, DeserializationContext context) {
          return key;
        }
      };
    }
  }
}
