package dev.toolguardrails.internal.rules;

import org.jspecify.annotations.Nullable;

/** What the last guard to meet a definition made of it. */
public final class LastCompiled {
  private LastCompiled() {}

  public static @Nullable Object of(Compilable definition) {
    return definition.compiled;
  }

  public static void set(Compilable definition, Object compiled) {
    definition.compiled = compiled;
  }
}
