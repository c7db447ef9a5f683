package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import dev.toolguardrails.internal.json.Json;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the form of a class that is no single value and no container. Not thread-safe. */
final class BeanReader {

  private final Reading reading;
  private final FormReader forms;
  private final ObjectMapper model;
  private final Map<Key, Form> known = new HashMap<>();

  /** A subtype is read both with the field that names it and without. */
  private record Key(JavaType type, boolean validated, boolean asBranch) {}

  BeanReader(Reading reading, FormReader forms) {
    this.reading = reading;
    this.forms = forms;
    model = reading.dialect().model();
  }

  Form read(JavaType type, boolean validated) {
    Key key = new Key(type, validated, false);
    Form form = known.get(key);
    if (form == null) {
      Subtypes subtypes = Subtypes.of(type.getRawClass(), reading.dialect());
      form = subtypes == null ? concrete(key) : union(key, subtypes);
      known.put(key, form);
    }
    return form;
  }

  /** The form of a class that only its binder understands, and only a validator can look into. */
  Form opaque(Class<?> type, Validated validated) {
    if (validated == Validated.DEEPLY) {
      Constraints.outside(type, Set.of()).forEach(reading::leaveToValidator);
    }
    return new OpaqueForm();
  }

  private Form opaque(Key key) {
    return opaque(key.type().getRawClass(), key.validated() ? Validated.DEEPLY : Validated.NOT);
  }

  private Form union(Key key, Subtypes subtypes) {
    if (subtypes.names().isEmpty()) {
      return opaque(key);
    }
    UnionForm union = new UnionForm(key.type().getRawClass(), subtypes.field());
    known.put(key, union);
    for (Map.Entry<Class<?>, List<String>> subtype : subtypes.names().entrySet()) {
      JavaType type = model.getTypeFactory().constructSpecializedType(key.type(), subtype.getKey());
      Key branch = new Key(type, key.validated(), true);
      Form form = known.containsKey(branch) ? known.get(branch) : concrete(branch);
      union.add(
          new UnionForm.Branch(
              subtype.getValue(),
              form instanceof BeanForm bean ? bean : anyObject(type),
              subtype.getKey() == subtypes.fallback()));
    }
    return union;
  }

  private static BeanForm anyObject(JavaType type) {
    BeanForm form = new BeanForm(type.getRawClass());
    form.define(new BeanForm.Body(List.of(), Set.of(), true, null));
    return form;
  }

  private Form concrete(Key key) {
    Marks marks = Marks.ofClass(key.type().getRawClass());
    if (marks.hasOwnDeserializer()
        || marks.get(JsonFormat.class).isPresent()
        || marks.get(JsonIdentityInfo.class).isPresent()) {
      return opaque(key);
    }
    DeserializationContext context =
        ((DefaultDeserializationContext) model.getDeserializationContext())
            .createDummyInstance(model.getDeserializationConfig());
    JsonDeserializer<?> deserializer;
    try {
      deserializer = context.findNonContextualValueDeserializer(key.type());
    } catch (JsonMappingException | RuntimeException unreadable) {
      return unknown(key);
    }
    if (!(deserializer instanceof BeanDeserializerBase bean)) {
      return unknown(key);
    }
    ValueInstantiator maker = bean.getValueInstantiator();
    boolean byProperties = maker.canCreateUsingDefault() || maker.canCreateFromObjectWith();
    JavaType delegate = delegate(maker);
    if (delegate != null
        && (!byProperties || maker.canCreateUsingDelegate() || hasJsonValue(key))) {
      Form unread = opaque(key);
      known.put(key, unread);
      return maker.canCreateFromObjectWith()
          ? unread
          : forms.slot(delegate, Marks.NONE, Validated.NOT, null).form();
    }
    if (!byProperties || Members.isOfJdk(key.type().getRawClass())) {
      return unknown(key);
    }
    BeanForm form = new BeanForm(key.type().getRawClass());
    known.put(key, form);
    form.define(
        new PropertyReader(reading, forms, key.type(), bean, key.validated()).read(context));
    return form;
  }

  /** The binder may have a module for it that the model lacks, so the binder is asked. */
  private Form unknown(Key key) {
    Class<?> raw = key.type().getRawClass();
    try {
      reading.probe(raw).bind(Json.object());
    } catch (RuntimeException | LinkageError e) {
      Optional<String> flaw = BindingFailure.flawOfClass(e);

      if (flaw.isPresent() && !key.asBranch()) {
        return reading.unbindable(raw, flaw.get());
      }
    }
    return opaque(key);
  }

  private boolean hasJsonValue(Key key) {
    return model.getSerializationConfig().introspect(key.type()).findJsonValueAccessor() != null;
  }

  /** The one type that the class is made from; {@code Object} if there are several. */
  private @Nullable JavaType delegate(ValueInstantiator maker) {
    DeserializationConfig config = model.getDeserializationConfig();
    Set<JavaType> types = new HashSet<>();
    if (maker.canCreateUsingDelegate()) {
      types.add(maker.getDelegateType(config));
    }
    if (maker.canCreateUsingArrayDelegate()) {
      types.add(maker.getArrayDelegateType(config));
    }
    Map.of(
            String.class, maker.canCreateFromString(),
            int.class, maker.canCreateFromInt(),
            long.class, maker.canCreateFromLong(),
            double.class, maker.canCreateFromDouble(),
            boolean.class, maker.canCreateFromBoolean())
        .forEach(
            (type, can) -> {
              if (can) {
                types.add(model.constructType(type));
              }
            });
    if (types.size() > 1) {
      return model.constructType(Object.class);
    }
    return types.isEmpty() ? null : types.iterator().next();
  }
}
