package dev.toolguardrails.schema;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What you promise about a tool beyond its arguments: how risky it is, who may call it, and how it
 * may be run. Found by name as curated rules are, or by a glob with {@code *} and {@code ?}. Of
 * several that fit a tool, the most exact one decides each part, and their scopes and sensitive
 * fields add up. Immutable and thread-safe.
 */
public final class ToolContract {
  private static final String SEMANTIC_VERSION =
      "(0|[1-9]\\d*)(\\.(0|[1-9]\\d*)){2}(-[0-9A-Za-z.-]+)?(\\+[0-9A-Za-z.-]+)?";

  /** What happens when the same call arrives twice. */
  public enum Idempotency {
    /** Running it twice has the effect of running it once, so it may be retried. */
    SAFE_TO_REPEAT,
    /** It runs once for each idempotency key; a repeat gets the first result. */
    KEYED,
    /** A repeat would have its effect again. It needs no key, and is never retried. */
    AT_MOST_ONCE
  }

  private final Builder values;

  private ToolContract(Builder values) {
    this.values = values;
  }

  /** Starts a contract that declares nothing. */
  public static Builder named(String tool) {
    return new Builder(tool);
  }

  /** The tool's name. */
  public String name() {
    return values.name;
  }

  /** The tool's semantic version. */
  public Optional<String> version() {
    return Optional.ofNullable(values.version);
  }

  /** The declared risk. A tool with none counts as {@link Risk#WRITE}. */
  public Optional<Risk> risk() {
    return Optional.ofNullable(values.risk);
  }

  /** The JSON Schema that results must pass, as JSON text. */
  public Optional<String> outputSchema() {
    return Optional.ofNullable(values.outputSchema);
  }

  /** The scopes a caller needs, all of them. */
  public List<String> scopes() {
    return values.scopes;
  }

  /** How repeats are handled. */
  public Optional<Idempotency> idempotency() {
    return Optional.ofNullable(values.idempotency);
  }

  /** The argument that holds the idempotency key, if the model supplies it. */
  public Optional<String> idempotencyKeyField() {
    return Optional.ofNullable(values.idempotencyKeyField);
  }

  /** The names of fields, at any depth of arguments or results, whose values are never shown. */
  public List<String> sensitiveFields() {
    return values.sensitiveFields;
  }

  /** How long one run of the tool may take. */
  public Optional<Duration> timeout() {
    return Optional.ofNullable(values.timeout);
  }

  /** A builder that starts from this contract. */
  public Builder toBuilder() {
    return values.copy();
  }

  /** Builds a {@link ToolContract}. Not thread-safe. */
  public static final class Builder {
    private final String name;
    private @Nullable String version;
    private @Nullable Risk risk;
    private @Nullable String outputSchema;
    private List<String> scopes = List.of();
    private @Nullable Idempotency idempotency;
    private @Nullable String idempotencyKeyField;
    private List<String> sensitiveFields = List.of();
    private @Nullable Duration timeout;

    private Builder(String name) {
      this.name = Require.text(name, "tool");
    }

    /** Sets the version, which must be semantic, such as {@code 1.4.0}. */
    public Builder version(String semanticVersion) {
      Require.that(
          semanticVersion.matches(SEMANTIC_VERSION),
          "version must be semantic, such as 1.4.0, but is " + Text.quote(semanticVersion, 60));
      version = semanticVersion;
      return this;
    }

    /** Sets the risk, which outranks any hint from the tool's provider. */
    public Builder risk(Risk value) {
      risk = requireNonNull(value, "risk");
      return this;
    }

    /** Sets the JSON Schema that results must pass; it must be a JSON object. */
    public Builder outputSchema(String json) {
      Require.that(Json.parse(json).isObject(), "outputSchema must be a JSON object");
      outputSchema = json;
      return this;
    }

    /** Adds scopes that a caller needs. */
    public Builder scopes(String... required) {
      scopes = with(scopes, required, "scope");
      return this;
    }

    /** Sets how repeats are handled. */
    public Builder idempotency(Idempotency value) {
      idempotency = requireNonNull(value, "idempotency");
      idempotencyKeyField = value == Idempotency.KEYED ? idempotencyKeyField : null;
      return this;
    }

    /** Makes the tool {@link Idempotency#KEYED} by the value of a top-level argument. */
    public Builder idempotencyKeyField(String field) {
      idempotencyKeyField = Require.text(field, "idempotencyKeyField");
      return idempotency(Idempotency.KEYED);
    }

    /** Adds names of fields whose values never appear in a message, event or fixture. */
    public Builder sensitive(String... fields) {
      sensitiveFields = with(sensitiveFields, fields, "sensitive field");
      return this;
    }

    /** Sets how long one run of the tool may take; it must be positive. */
    public Builder timeout(Duration limit) {
      timeout = Require.positive(limit, "timeout");
      return this;
    }

    /** Returns the contract. */
    public ToolContract build() {
      return new ToolContract(copy());
    }

    private Builder copy() {
      Builder copy = new Builder(name);
      copy.version = version;
      copy.risk = risk;
      copy.outputSchema = outputSchema;
      copy.scopes = scopes;
      copy.idempotency = idempotency;
      copy.idempotencyKeyField = idempotencyKeyField;
      copy.sensitiveFields = sensitiveFields;
      copy.timeout = timeout;
      return copy;
    }

    private static List<String> with(List<String> known, String[] more, String name) {
      return Stream.concat(known.stream(), Stream.of(more).map(value -> Require.text(value, name)))
          .distinct()
          .toList();
    }
  }
}
