package dev.toolguardrails.signatures.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Follows one constructor's code to see what it puts in its own class's fields. */
final class Assignments extends MethodVisitor {
  private static final Set<Integer> ZEROS =
      Set.of(
          Opcodes.ACONST_NULL,
          Opcodes.ICONST_0,
          Opcodes.LCONST_0,
          Opcodes.FCONST_0,
          Opcodes.DCONST_0);

  private enum Source {
    ZERO,
    OTHER,
    PARAMETER
  }

  private final String className;
  private final Map<String, Source> sources = new HashMap<>();
  private Source source = Source.OTHER;
  private int pendingNews;
  private boolean delegates;

  Assignments(String className) {
    super(Opcodes.ASM9);
    this.className = className;
  }

  /** Whether it starts with {@code this(...)}, and so has no initialisers in it. */
  boolean delegates() {
    return delegates;
  }

  boolean assigns(Field field) {
    return sources.containsKey(field.getName());
  }

  /** A final field is set to nothing only so that the class compiles, for the binder to fill. */
  boolean initialises(Field field) {
    Source first = sources.get(field.getName());
    return first == Source.OTHER
        || (first == Source.ZERO && !Modifier.isFinal(field.getModifiers()));
  }

  @Override
  public void visitInsn(int opcode) {
    push(ZEROS.contains(opcode) ? Source.ZERO : Source.OTHER);
  }

  @Override
  public void visitIntInsn(int opcode, int operand) {
    push(Source.OTHER);
  }

  @Override
  public void visitLdcInsn(Object value) {
    push(Source.OTHER);
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    push(variable == 0 ? Source.OTHER : Source.PARAMETER);
  }

  @Override
  public void visitTypeInsn(int opcode, String type) {
    pendingNews += opcode == Opcodes.NEW ? 1 : 0;
    push(Source.OTHER);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String type, boolean onInterface) {
    if (name.equals("<init>") && pendingNews-- == 0) {
      pendingNews = 0;
      delegates = owner.equals(className);
      source = Source.OTHER;
    } else {
      push(Source.OTHER);
    }
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String type) {
    if (opcode == Opcodes.PUTFIELD && owner.equals(className)) {
      sources.putIfAbsent(name, source);
      source = Source.OTHER;
    } else {
      push(Source.OTHER);
    }
  }

  /** Whatever is computed from a parameter counts as one. */
  private void push(Source next) {
    source = source == Source.PARAMETER ? source : next;
  }
}
