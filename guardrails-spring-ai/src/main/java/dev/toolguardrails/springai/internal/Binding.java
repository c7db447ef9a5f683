package dev.toolguardrails.springai.internal;

import dev.toolguardrails.schema.BindingCheck;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a tool takes, and how arguments get to it. Immutable and thread-safe.
 *
 * @param schema the JSON Schema to enforce
 * @param check what a schema cannot say; null for a tool that is not Java code
 * @param correctedSchema the schema to show in place of a generated one; null if it was not
 * @param beforeCheck puts the model's arguments in the schema's form
 * @param beforeRun puts allowed arguments in the binder's form
 */
public record Binding(
    String schema,
    @Nullable BindingCheck check,
    @Nullable String correctedSchema,
    UnaryOperator<String> beforeCheck,
    UnaryOperator<String> beforeRun) {

  /** Takes anything, as it is. */
  public static final Binding NONE = of("{}", null, null, UnaryOperator.identity());

  static Binding of(
      String schema,
      @Nullable BindingCheck check,
      @Nullable String correctedSchema,
      UnaryOperator<String> beforeRun) {
    return new Binding(schema, check, correctedSchema, UnaryOperator.identity(), beforeRun);
  }

  /** Completes the tool's definition. */
  public ToolDefinition describe(ToolDefinition.Builder tool) {
    tool.inputSchema(schema);
    return (check == null ? tool : tool.check(check)).build();
  }

  /** The same for a tool that also reads fields which it does not declare. */
  public Binding allowingAnyField() {
    String shown = correctedSchema == null ? null : Schemas.withAnyField(correctedSchema);
    return new Binding(Schemas.withAnyField(schema), check, shown, beforeCheck, beforeRun);
  }

  /** Whether a Java signature is behind the tool. */
  public boolean isJava() {
    return check != null;
  }

  /** The arguments to give the hook. */
  public String toCheck(String arguments) {
    return beforeCheck.apply(arguments);
  }

  /** The arguments to give the tool. */
  public String toRun(String arguments) {
    return beforeRun.apply(arguments);
  }
}
