package dev.toolguardrails.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a small object, in order. Most calls have two or three, and searching so few costs
 * less than building a hash table. Not thread-safe.
 */
final class FewFields extends AbstractMap<String, JsonNode> {
  /** The reader moves an object with more fields to a hash table. */
  static final int MOST = 8;

  private Field[] fields = new Field[MOST / 2];
  private int size;

  @Override
  public int size() {
    return size;
  }

  @Override
  public @Nullable JsonNode get(@Nullable Object key) {
    Field field = find(key);
    return field == null ? null : field.getValue();
  }

  @Override
  public @Nullable JsonNode put(String key, JsonNode value) {
    Field field = find(key);
    if (field != null) {
      return field.setValue(value);
    }
    if (size == fields.length) {
      fields = Arrays.copyOf(fields, 2 * size);
    }
    fields[size++] = new Field(key, value);
    return null;
  }

  @Override
  public Set<Map.Entry<String, JsonNode>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public Iterator<Map.Entry<String, JsonNode>> iterator() {
        return new Cursor();
      }
    };
  }

  private @Nullable Field find(@Nullable Object key) {
    for (int i = 0; i < size; i++) {
      if (fields[i].getKey().equals(key)) {
        return fields[i];
      }
    }
    return null;
  }

  private static final class Field extends SimpleEntry<String, JsonNode> {
    private static final long serialVersionUID = 1;

    Field(String key, JsonNode value) {
      super(key, value);
    }
  }

  private final class Cursor implements Iterator<Map.Entry<String, JsonNode>> {
    private int next;
    private boolean mayRemove;

    @Override
    public boolean hasNext() {
      return next < size;
    }

    @Override
    public Map.Entry<String, JsonNode> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      mayRemove = true;
      return fields[next++];
    }

    @Override
    public void remove() {
      if (!mayRemove) {
        throw new IllegalStateException();
      }
      mayRemove = false;
      System.arraycopy(fields, next, fields, next - 1, size - next);
      next--;
      size--;
    }
  }
}
