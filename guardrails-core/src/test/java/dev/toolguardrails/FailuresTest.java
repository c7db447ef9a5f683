package dev.toolguardrails;

import static dev.toolguardrails.Samples.SEARCH;
import static dev.toolguardrails.Samples.call;
import static dev.toolguardrails.Samples.codes;
import static dev.toolguardrails.Samples.offering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.schema.ToolSchema;
import dev.toolguardrails.schema.ToolSet;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the user's own code throws, and what a guard closes. */
class FailuresTest {
  private static final ToolCall GOOD = call("search", "{'query':'a'}");

  static Stream<Throwable> failures() {
    return Stream.of(
        new IOException("gone"), new NoClassDefFoundError("Gone"), new AssertionError("no"));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void nothingThatAListenerOrFormatterThrowsEscapes(Throwable failure) {
    Guardrails guard =
        offering(SEARCH)
            .listener(event -> raise(failure))
            .formatter(block -> raise(failure))
            .build();

    assertThat(guard.check(GOOD).isAllowed()).isTrue();
    assertThat(guard.check(call("search", "{}")).systemMessage())
        .startsWith("⚠️ Invalid search call.");
  }

  @ParameterizedTest
  @MethodSource("failures")
  void failingOpenSkipsWhateverThrewAndNothingElse(Throwable failure) {
    List<Guardrails.Builder> builders =
        List.of(
            offering(SEARCH)
                .schema(ToolSchema.named("search").check("query", value -> raise(failure)).build()),
            offering(SEARCH)
                .schemaWhen(
                    call -> FailuresTest.<Boolean>raise(failure),
                    ToolSchema.named("search").build()),
            offering(SEARCH.toBuilder().check(arguments -> raise(failure)).build()),
            Guardrails.builder().catalog(name -> raise(failure)).catalog(ToolSet.of(SEARCH)));
    for (Guardrails.Builder builder : builders) {
      assertThat(codes(builder.build().check(GOOD))).containsExactly(Violation.Code.INTERNAL_ERROR);
      assertThat(builder.failOpen().build().check(GOOD).isAllowed()).isTrue();
      assertThat(codes(builder.build().check(call("search", "{'query':'a','extra':1}"))))
          .containsExactly(Violation.Code.UNKNOWN_FIELDS);
    }
  }

  @Test
  void runningOutOfMemoryIsPutDownToALargeCallOnly() {
    Guardrails guard = Guardrails.builder().step(call -> raise(new OutOfMemoryError())).build();

    assertThat(codes(guard.check(GOOD))).containsExactly(Violation.Code.INTERNAL_ERROR);
    assertThat(codes(guard.check(call("t", "{'a':'" + "x".repeat(600_000) + "'}"))))
        .containsExactly(Violation.Code.INPUT_TOO_LARGE);
  }

  @Test
  void aReplacedGuardLeavesWhatItsSuccessorUses() {
    RecordingStore store = new RecordingStore();
    ClosingListener shared = new ClosingListener();
    ClosingListener own = new ClosingListener();
    Guardrails first =
        Guardrails.builder().stateStore(store).listener(shared).listener(own).build();
    Guardrails second = Guardrails.builder().succeeding(first).listener(shared).build();

    first.close();
    assertThat(List.of(store.closed, shared.closed, own.closed))
        .containsExactly(false, false, true);

    second.close();
    assertThat(List.of(store.closed, shared.closed)).containsExactly(true, true);
  }

  @Test
  void aSuccessorThatWasNeverBuiltTakesNothing() {
    RecordingStore store = new RecordingStore();
    Guardrails first = Guardrails.builder().stateStore(store).build();
    assertThatIllegalArgumentException()
        .isThrownBy(
            Guardrails.builder().succeeding(first).deprecated("a", "b").deprecated("b", "a")
                ::build);

    first.close();

    assertThat(store.closed).isTrue();
  }

  /** Throws a checked exception as Kotlin does. */
  @SuppressWarnings("unchecked")
  private static <T, E extends Throwable> T sneak(Throwable failure) throws E {
    throw (E) failure;
  }

  private static <T> T raise(Throwable failure) {
    return FailuresTest.<T, RuntimeException>sneak(failure);
  }

  private static final class ClosingListener implements AuditListener, AutoCloseable {
    private boolean closed;

    @Override
    public void onEvent(AuditEvent event) {}

    @Override
    public void close() {
      closed = true;
    }
  }
}
