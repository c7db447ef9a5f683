package dev.toolguardrails.schema;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.rules.Compilable;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tool as its provider describes it to the model: a name and a JSON Schema. Immutable and
 * thread-safe. Equal definitions share one compiled schema, so making them anew for each request is
 * fine.
 */
public final class ToolDefinition extends Compilable {
  private final String name;
  private final String description;
  private final String inputSchema;
  private final @Nullable String outputSchema;
  private final @Nullable String server;
  private final @Nullable Risk riskHint;
  private final boolean idempotentHint;
  private final boolean deprecated;
  private final Map<String, String> aliases;
  private final @Nullable BindingCheck check;
  private final int hash;

  private ToolDefinition(Builder builder) {
    name = builder.name;
    description = builder.description;
    inputSchema = builder.inputSchema;
    outputSchema = builder.outputSchema;
    server = builder.server;
    riskHint = builder.riskHint;
    idempotentHint = builder.idempotentHint;
    deprecated = builder.deprecated;
    aliases =
        builder.aliases.isEmpty()
            ? Map.of()
            : Collections.unmodifiableMap(new LinkedHashMap<>(builder.aliases));
    check = builder.check;
    hash = 31 * name.hashCode() + inputSchema.hashCode();
  }

  /** A definition with a name and the JSON Schema of its arguments. */
  public static ToolDefinition of(String name, String inputSchema) {
    return named(name).inputSchema(inputSchema).build();
  }

  /** Starts a definition that accepts any arguments. */
  public static Builder named(String name) {
    return new Builder(name);
  }

  /** The name the model calls it by. */
  public String name() {
    return name;
  }

  /** What the tool does; empty by default. */
  public String description() {
    return description;
  }

  /** The JSON Schema of the arguments, as JSON text. */
  public String inputSchema() {
    return inputSchema;
  }

  /** The JSON Schema of the result, as JSON text. */
  public Optional<String> outputSchema() {
    return Optional.ofNullable(outputSchema);
  }

  /** The MCP server or catalogue the tool comes from. */
  public Optional<String> server() {
    return Optional.ofNullable(server);
  }

  /** The risk its provider claims. It counts only where the policy trusts the server. */
  public Optional<Risk> riskHint() {
    return Optional.ofNullable(riskHint);
  }

  /** Whether its provider calls it safe to repeat. It counts only where the risk hint does. */
  public boolean hasIdempotentHint() {
    return idempotentHint;
  }

  /** The top-level field that each second name stands for. */
  public Map<String, String> aliases() {
    return aliases;
  }

  /** What the tool's code asks of arguments that pass the schema. */
  public Optional<BindingCheck> check() {
    return Optional.ofNullable(check);
  }

  /** Whether its provider flags it as deprecated. Calls are then allowed with a warning. */
  public boolean isDeprecated() {
    return deprecated;
  }

  /** A builder that starts from this definition. */
  public Builder toBuilder() {
    Builder builder =
        named(name).description(description).inputSchema(inputSchema).deprecated(deprecated);
    builder.outputSchema = outputSchema;
    builder.server = server;
    builder.riskHint = riskHint;
    builder.idempotentHint = idempotentHint;
    builder.aliases.putAll(aliases);
    builder.check = check;
    return builder;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ToolDefinition that
        && name.equals(that.name)
        && inputSchema.equals(that.inputSchema)
        && description.equals(that.description)
        && Objects.equals(outputSchema, that.outputSchema)
        && Objects.equals(server, that.server)
        && riskHint == that.riskHint
        && idempotentHint == that.idempotentHint
        && deprecated == that.deprecated
        && aliases.equals(that.aliases)
        && Objects.equals(check, that.check);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return "ToolDefinition[" + Text.name(name) + "]";
  }

  /** Builds a {@link ToolDefinition}. Not thread-safe. */
  public static final class Builder {
    private final String name;
    private String description = "";
    private String inputSchema = "{}";
    private @Nullable String outputSchema;
    private @Nullable String server;
    private @Nullable Risk riskHint;
    private boolean idempotentHint;
    private boolean deprecated;
    private final Map<String, String> aliases = new LinkedHashMap<>();
    private @Nullable BindingCheck check;

    private Builder(String name) {
      this.name = Require.text(name, "name");
    }

    /** Sets what the tool does. */
    public Builder description(String text) {
      description = requireNonNull(text, "description");
      return this;
    }

    /** Sets the JSON Schema of the arguments. The guard reports a broken one when it meets it. */
    public Builder inputSchema(String json) {
      inputSchema = Require.text(json, "inputSchema");
      return this;
    }

    /** Sets the JSON Schema of the result. */
    public Builder outputSchema(String json) {
      outputSchema = Require.text(json, "outputSchema");
      return this;
    }

    /** Names the MCP server or catalogue the tool comes from, for the policy. */
    public Builder server(String serverName) {
      server = Require.text(serverName, "server");
      return this;
    }

    /** Sets the risk that the provider claims. */
    public Builder riskHint(Risk risk) {
      riskHint = requireNonNull(risk, "riskHint");
      return this;
    }

    /** Sets whether the provider calls the tool safe to repeat; false by default. */
    public Builder idempotentHint(boolean claimed) {
      idempotentHint = claimed;
      return this;
    }

    /**
     * Says that the tool takes a top-level field under a second name which its schema does not
     * list. The alias is then checked as that field; the call is not changed.
     */
    public Builder alias(String field, String alias) {
      Require.that(
          !Require.text(field, "field").equals(Require.text(alias, "alias")),
          Text.name(name) + ": " + Text.name(field) + " cannot be its own alias");
      aliases.put(alias, field);
      return this;
    }

    /**
     * Sets a check of the arguments that pass the schema; none by default. It counts in {@link
     * ToolDefinition#equals}, so give equal definitions the same one.
     */
    public Builder check(BindingCheck binding) {
      check = requireNonNull(binding, "check");
      return this;
    }

    /** Sets whether the provider flags the tool as deprecated; false by default. */
    public Builder deprecated(boolean flagged) {
      deprecated = flagged;
      return this;
    }

    /** Returns the definition. */
    public ToolDefinition build() {
      return new ToolDefinition(this);
    }
  }
}
