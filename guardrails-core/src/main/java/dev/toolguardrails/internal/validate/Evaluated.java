package dev.toolguardrails.internal.validate;

import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fields and items of one value that some keyword has judged; null where nobody will ask. */
final class Evaluated {
  private final Set<String> fields = new HashSet<>();
  private final BitSet items = new BitSet();

  static void field(@Nullable Evaluated evaluated, String name) {
    if (evaluated != null) {
      evaluated.fields.add(name);
    }
  }

  static void item(@Nullable Evaluated evaluated, int index) {
    if (evaluated != null) {
      evaluated.items.set(index);
    }
  }

  /** A new record for a subschema, if the enclosing schema keeps one. */
  static @Nullable Evaluated within(@Nullable Evaluated outer) {
    return outer == null ? null : new Evaluated();
  }

  static void merge(@Nullable Evaluated inner, @Nullable Evaluated outer) {
    if (inner != null && outer != null) {
      outer.fields.addAll(inner.fields);
      outer.items.or(inner.items);
    }
  }

  boolean addField(String name) {
    return fields.add(name);
  }

  boolean addItem(int index) {
    boolean isNew = !items.get(index);
    items.set(index);
    return isNew;
  }
}
