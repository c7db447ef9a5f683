package dev.toolguardrails.signatures.internal;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.util.NameTransformer;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the properties of one class, as its deserializer sets them. */
final class PropertyReader {
  private final Reading reading;
  private final FormReader forms;
  private final Class<?> owner;
  private final BeanDeserializerBase deserializer;
  private final boolean validated;
  private final DeserializationConfig config;
  private final BeanDescription description;
  private final boolean built;

  PropertyReader(
      Reading reading,
      FormReader forms,
      JavaType type,
      BeanDeserializerBase deserializer,
      boolean validated) {
    this.reading = reading;
    this.forms = forms;
    this.deserializer = deserializer;
    this.validated = validated;
    owner = type.getRawClass();
    config = reading.dialect().model().getDeserializationConfig();
    BeanDescription own = config.introspect(type);
    Class<?> builder = own.findPOJOBuilder();
    built = builder != null;
    description =
        builder == null ? own : config.introspectForBuilder(builderType(builder, type), own);
  }

  BeanForm.Body read(DeserializationContext context) {
    Defaults defaults =
        new Defaults(
            owner, description.getBeanClass(), deserializer.getValueInstantiator(), context);
    List<Property> properties = new ArrayList<>();
    for (BeanPropertyDefinition definition : description.findProperties()) {
      AnnotatedMember member = definition.getPrimaryMember();
      NameTransformer unwrapping =
          member == null
              ? null
              : config.getAnnotationIntrospector().findUnwrappingNameTransformer(member);
      if (unwrapping != null) {
        properties.addAll(unwrapped(property(definition, defaults), unwrapping));
      } else if (isSet(definition)) {
        properties.add(property(definition, defaults));
      }
    }
    properties.sort(Comparator.comparingInt(property -> position(property.javaName())));
    Set<String> javaNames = properties.stream().map(Property::javaName).collect(Collectors.toSet());
    if (validated) {
      Constraints.outside(owner, javaNames).forEach(reading::leaveToValidator);
    }
    JsonIgnoreProperties.Value ignorals =
        JsonIgnoreProperties.Value.from(
            description.getClassAnnotations().get(JsonIgnoreProperties.class));
    Set<String> ignored = new TreeSet<>(description.getIgnoredPropertyNames());
    ignored.addAll(ignorals.findIgnoredForDeserialization());
    if (!config.isEnabled(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)) {
      // The framework advertises these fields, and its binder skips them.
      Members.fields(owner)
          .map(Field::getName)
          .filter(name -> !javaNames.contains(name))
          .forEach(ignored::add);
    }
    return new BeanForm.Body(
        List.copyOf(properties),
        ignored,
        ignorals.getIgnoreUnknown() || description.findAnySetterAccessor() != null,
        reading.description(Marks.of(List.of(owner))));
  }

  private JavaType builderType(Class<?> builder, JavaType type) {
    return builder.getTypeParameters().length == type.containedTypeCount()
        ? config.getTypeFactory().constructParametricType(builder, type.getBindings())
        : config.constructType(builder);
  }

  /** A generated builder has fields of its own, such as {@code size$set}. */
  private boolean isSet(BeanPropertyDefinition definition) {
    return deserializer.hasProperty(definition.getName())
        && !(built && definition.getName().contains("$"));
  }

  private Property property(BeanPropertyDefinition definition, Defaults defaults) {
    Field field =
        definition.hasField() && !built
            ? definition.getField().getAnnotated()
            : Members.field(owner, definition.getInternalName());
    String javaName = field == null ? definition.getInternalName() : field.getName();
    Marks marks = Marks.of(members(definition, field));
    Slot slot =
        reading.within(
            definition.getName(),
            () ->
                forms.slot(
                    definition.getPrimaryType(),
                    marks,
                    validated ? Validated.HERE : Validated.NOT,
                    null));
    Stream<String> aliases =
        marks.get(JsonAlias.class).stream().flatMap(alias -> Stream.of(alias.value()));
    return new Property(
        javaName,
        Stream.concat(Stream.of(definition.getName()), aliases).distinct().toList(),
        slot,
        !Presence.isInsistedOn(marks)
                && defaults.has(javaName, definition.hasConstructorParameter())
            ? Presence.DEFAULTED
            : presence(definition, field, slot, marks),
        reading.description(marks));
  }

  private Presence presence(
      BeanPropertyDefinition definition, @Nullable Field field, Slot slot, Marks marks) {
    boolean ofCreator = definition.hasConstructorParameter();
    if (ofCreator
        && definition.getRawPrimaryType().isPrimitive()
        && config.isEnabled(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)) {
      return Presence.PRIMITIVE;
    }
    Presence declared = Presence.of(slot, marks, reading.dialect());
    // A setter with no field is advertised nowhere, and a creator fills a final field itself.
    boolean unasked =
        field == null
            ? !ofCreator
            : reading.dialect().isOptionalIn(owner, field)
                || (!ofCreator && isFilledByCreator(field));
    Presence presence = declared == Presence.ASSUMED && unasked ? Presence.OPTIONAL : declared;
    return presence == Presence.OPTIONAL && definition.getRawPrimaryType().isPrimitive()
        ? Presence.DEFAULTED
        : presence;
  }

  private boolean isFilledByCreator(Field field) {
    return deserializer.getValueInstantiator().getWithArgsCreator() != null
        && deserializer.getValueInstantiator().getWithArgsCreator().getAnnotated()
            instanceof Constructor<?> creator
        && ClassFile.of(field.getDeclaringClass()).assigns(creator, field);
  }

  private static List<AnnotatedElement> members(
      BeanPropertyDefinition definition, @Nullable Field field) {
    List<AnnotatedElement> members = new ArrayList<>();
    if (field != null) {
      members.add(field);
    }
    if (definition.hasConstructorParameter()) {
      AnnotatedParameter parameter = definition.getConstructorParameter();
      members.add(
          ((Executable) parameter.getOwner().getAnnotated()).getParameters()[parameter.getIndex()]);
    }
    if (definition.hasSetter()) {
      Method setter = definition.getSetter().getAnnotated();
      members.addAll(List.of(setter, setter.getParameters()[0]));
    }
    if (field != null) {
      Members.getter(field).ifPresent(getter -> members.addAll(Members.declarations(getter)));
    }
    return members;
  }

  private static List<Property> unwrapped(Property outer, NameTransformer renaming) {
    if (!(outer.slot().form() instanceof BeanForm bean)) {
      return List.of();
    }
    return bean.properties().stream()
        .map(
            inner ->
                new Property(
                    outer.javaName() + "." + inner.javaName(),
                    inner.names().stream().map(renaming::transform).toList(),
                    inner.slot(),
                    inner.presence().isRequired() && !outer.presence().isRequired()
                        ? Presence.OPTIONAL
                        : inner.presence(),
                    inner.description()))
        .toList();
  }

  /** Jackson moves renamed properties to the end; messages read better in the class's order. */
  private int position(String javaName) {
    int index = Members.fields(owner).map(Field::getName).toList().indexOf(javaName);
    return index < 0 ? Integer.MAX_VALUE : index;
  }
}
