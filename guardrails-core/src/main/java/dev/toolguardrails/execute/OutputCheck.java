package dev.toolguardrails.execute;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.toolguardrails.execute.ToolResult.Status;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.validate.Conventions;
import dev.toolguardrails.internal.validate.Fault;
import dev.toolguardrails.internal.validate.SchemaCompiler;
import dev.toolguardrails.internal.validate.Types;
import dev.toolguardrails.internal.validate.Validator;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds a tool's output to its schema. What it says never quotes the output. Thread-safe. */
final class OutputCheck {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedExecutor.class);
  private static final int CACHED_SCHEMAS = 1_000;
  private static final int FAULTS_SHOWN = 3;

  private final Cache<String, Validator> validators =
      Caffeine.newBuilder().maximumSize(CACHED_SCHEMAS).executor(Runnable::run).build();

  Ending apply(Job job, ToolOutput output) {
    return job.contract()
        .outputSchema()
        .flatMap(schema -> problem(job, schema, output))
        .map(problem -> job.end(Status.INVALID_OUTPUT, problem))
        .orElseGet(() -> Ending.ok(output));
  }

  private Optional<String> problem(Job job, String schema, ToolOutput output) {
    List<Fault> faults;
    try {
      JsonNode value = output.json().orElseGet(() -> Json.parse(output.text()));
      faults = validators.get(schema, text -> compile(job, text)).validate(value).faults();
    } catch (JsonSyntaxException e) {
      return Optional.of("it is not JSON, which the output schema requires");
    } catch (RuntimeException | StackOverflowError e) {
      return Optional.of("it could not be checked against the output schema");
    }
    // A fixture has the mask where a secret was, whatever the secret's type.
    boolean replayed = job.source() instanceof FixturePlayer;
    List<String> lines =
        faults.stream()
            .filter(fault -> !(replayed && fault.value().asText().contains(Redaction.MASK)))
            .map(OutputCheck::describe)
            .toList();
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    String more =
        lines.size() > FAULTS_SHOWN ? "; and " + (lines.size() - FAULTS_SHOWN) + " more" : "";
    return Optional.of(lines.stream().limit(FAULTS_SHOWN).collect(joining("; ", "", more)));
  }

  private static Validator compile(Job job, String schema) {
    SchemaCompiler.Compiled compiled = SchemaCompiler.compile(schema);
    compiled
        .problems()
        .forEach(problem -> LOG.warn("The output schema of {}: {}", job.name(), problem));
    return Validator.of(compiled.schema(), Conventions.PLAIN);
  }

  private static String describe(Fault fault) {
    String where =
        fault.fields().stream()
            .map(at -> at.isRoot() ? "it" : at.toString())
            .collect(joining(" or "));
    return where
        + switch (fault.kind()) {
          case MISSING -> " is missing";
          case UNKNOWN -> " is not in the output schema";
          case TYPE -> " is not " + Types.describe(fault.types());
          default -> " breaks the output schema";
        };
  }
}
