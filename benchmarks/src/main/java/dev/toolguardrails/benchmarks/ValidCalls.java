package dev.toolguardrails.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.harrel.jsonschema.Validator;
import dev.harrel.jsonschema.ValidatorFactory;
import dev.toolguardrails.Guardrails;
import dev.toolguardrails.benchmarks.Corpus.Sample;
import dev.toolguardrails.hook.Decision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** The main comparison: one valid call, from its raw text, with every schema already compiled. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class ValidCalls {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** The calls, in turn. */
  @State(Scope.Thread)
  public static class Calls {
    final Cycle<Sample> samples = new Cycle<>(new Corpus().valid());
  }

  /** One guard with the default rules, shared by all threads. */
  @State(Scope.Benchmark)
  public static class Guard {
    final Guardrails guard = Guardrails.builder().build();
    final List<Sample> samples = new Corpus().valid();
  }

  /** Each thread's own place in the guard's calls. */
  @State(Scope.Thread)
  public static class GuardedCalls {
    @SuppressWarnings("NullAway.Init")
    Cycle<Sample> samples;

    @Setup
    public void verify(Guard shared) {
      samples =
          Cycle.verified(
              shared.samples, sample -> shared.guard.check(sample.toCall().build()).isAllowed());
    }
  }

  /** The calls, each with networknt's compiled schema. */
  @State(Scope.Thread)
  public static class Networknt {
    private final SchemaRegistry registry =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    final Cycle<Compiled<Schema>> calls =
        Cycle.verified(compile(registry::getSchema), Networknt::accepts);

    static boolean accepts(Compiled<Schema> call) {
      return call.schema().validate(parse(call.arguments())).isEmpty();
    }
  }

  /** The calls, each with the address of dev.harrel's compiled schema. */
  @State(Scope.Thread)
  public static class Harrel {
    private final Validator validator =
        new ValidatorFactory().withDisabledSchemaValidation(true).createValidator();
    final Cycle<Compiled<URI>> calls =
        Cycle.verified(compile(validator::registerSchema), call -> accepts(validator, call));

    static boolean accepts(Validator validator, Compiled<URI> call) {
      return validator.validate(call.schema(), parse(call.arguments())).isValid();
    }
  }

  record Compiled<S>(S schema, String arguments) {}

  /** One call of a benchmark, to be timed outside JMH. */
  static Supplier<Object> contender(String name) {
    ValidCalls benchmarks = new ValidCalls();
    return switch (name) {
      case "readTree" -> with(new Calls(), benchmarks::readTree);
      case "check" -> withGuard(benchmarks::check);
      case "checkInRun" -> withGuard(benchmarks::checkInRun);
      case "networknt" -> with(new Networknt(), benchmarks::networknt);
      case "harrel" -> with(new Harrel(), benchmarks::harrel);
      default -> throw new IllegalArgumentException("no contender is named " + name);
    };
  }

  @Benchmark
  public JsonNode readTree(Calls calls) {
    return parse(calls.samples.next().arguments());
  }

  @Benchmark
  public Decision check(Guard shared, GuardedCalls calls) {
    return shared.guard.check(calls.samples.next().toCall().build());
  }

  /** With a run id, the loop breaker looks up the run's state. */
  @Benchmark
  public Decision checkInRun(Guard shared, GuardedCalls calls) {
    return shared.guard.check(calls.samples.next().toCall().runId("run").build());
  }

  @Benchmark
  @Threads(2)
  public Decision checkOnTwoThreads(Guard shared, GuardedCalls calls) {
    return check(shared, calls);
  }

  @Benchmark
  public boolean networknt(Networknt networknt) {
    return Networknt.accepts(networknt.calls.next());
  }

  @Benchmark
  public boolean harrel(Harrel harrel) {
    return Harrel.accepts(harrel.validator, harrel.calls.next());
  }

  private static <S> Supplier<Object> with(S state, Function<S, Object> benchmark) {
    return () -> benchmark.apply(state);
  }

  private static Supplier<Object> withGuard(BiFunction<Guard, GuardedCalls, Object> benchmark) {
    Guard guard = new Guard();
    GuardedCalls calls = new GuardedCalls();
    calls.verify(guard);
    return () -> benchmark.apply(guard, calls);
  }

  static JsonNode parse(String json) {
    try {
      return MAPPER.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Equal schemas share one compiled form, as they do in the guard. */
  private static <S> List<Compiled<S>> compile(Function<String, S> compiler) {
    Map<String, S> compiled = new HashMap<>();
    return new Corpus()
        .valid().stream()
            .map(
                sample ->
                    new Compiled<>(
                        compiled.computeIfAbsent(sample.schema(), compiler), sample.arguments()))
            .toList();
  }
}
