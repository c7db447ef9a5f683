package dev.toolguardrails.execute;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.schema.Risk;
import dev.toolguardrails.schema.ToolContract;
import dev.toolguardrails.schema.ToolContract.Idempotency;
import dev.toolguardrails.schema.ToolDefinition;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** One tool, {@code act}, behind an executor, with a count of its runs and a list of events. */
final class Bench implements AuditListener {
  static final Duration BRIEF = Duration.ofMillis(300);
  static final ToolDefinition ACT =
      ToolDefinition.of(
          "act",
          """
      {"type":"object","required":["what"],"properties":{"what":{"type":"string"},
       "key":{},"amount":{"type":"number"},"password":{"type":"string"},"iban":{"type":"string"}}}""");

  final AtomicInteger runs = new AtomicInteger();
  final List<AuditEvent> events = new CopyOnWriteArrayList<>();
  final ToolContract.Builder contract = ToolContract.named("act");
  final Guardrails.Builder guard = Guardrails.builder().listener(this);
  volatile FunctionTools.Handler handler = invocation -> "run " + runs.get();

  static Bench read() {
    Bench bench = new Bench();
    bench.contract.risk(Risk.READ);
    return bench;
  }

  static Bench safeWrite() {
    Bench bench = new Bench();
    bench.contract.idempotency(Idempotency.SAFE_TO_REPEAT);
    return bench;
  }

  static Bench keyed() {
    Bench bench = new Bench();
    bench.contract.idempotencyKeyField("key");
    return bench;
  }

  static ToolCall call(String arguments) {
    return ToolCall.of("act", arguments.replace('\'', '"'));
  }

  static ToolCall valid() {
    return call("{'what':'x','key':'k'}");
  }

  /** Blocks until the thread is interrupted. */
  static Object hang(ToolInvocation invocation) throws InterruptedException {
    new CountDownLatch(1).await();
    return invocation;
  }

  Bench running(FunctionTools.Handler code) {
    handler = code;
    return this;
  }

  Bench throwing(Exception failure) {
    return running(
        invocation -> {
          throw failure;
        });
  }

  ToolSource source() {
    return FunctionTools.builder()
        .add(
            ACT,
            invocation -> {
              runs.incrementAndGet();
              return handler.run(invocation);
            })
        .build();
  }

  GuardedExecutor.Builder builder(ToolSource source) {
    return GuardedExecutor.builder(guard.contract(contract.build()).build())
        .source(source)
        .threads(Bench::startAndAwait);
  }

  GuardedExecutor.Builder builder() {
    return builder(source());
  }

  GuardedExecutor executor() {
    return builder().build();
  }

  List<AuditEvent.Type> eventTypes() {
    return events.stream().map(AuditEvent::type).toList();
  }

  @Override
  public void onEvent(AuditEvent event) {
    events.add(event);
  }

  @Override
  public boolean wantsValues() {
    return true;
  }

  /** Starts the clock only once the tool waits or ends, so that load cannot change a result. */
  private static void startAndAwait(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    while (thread.getState() == Thread.State.RUNNABLE
        || thread.getState() == Thread.State.BLOCKED) {
      Thread.yield();
    }
  }
}
