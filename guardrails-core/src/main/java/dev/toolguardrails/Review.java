package dev.toolguardrails;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.BatchFeedback;
import dev.toolguardrails.internal.feedback.Feedback;
import dev.toolguardrails.internal.feedback.Finding;
import dev.toolguardrails.internal.text.ToolNames;
import dev.toolguardrails.policy.Level;
import dev.toolguardrails.schema.ToolDefinition;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call on its way through the pipeline, and what each step found. Not thread-safe. */
final class Review {
  /** A call inside this one, and where it stands. */
  record Inner(BatchFeedback.Position position, Review review) {}

  final ToolCall proposed;

  /** The call that carries this one. */
  final @Nullable Review outer;

  /** What would run: the proposed call with its repairs. */
  ToolCall call;

  @Nullable ToolDefinition definition;
  @Nullable String server;
  @Nullable Tool tool;

  Tool.@Nullable Rules rules;

  /** A missing node until the text is read, and if it is not JSON. */
  JsonNode arguments = MissingNode.getInstance();

  @Nullable String action;
  @Nullable Level level;
  boolean escalated;
  boolean corrected;
  List<Inner> inner = List.of();

  /** How many calls the outermost call carries so far, at every depth. */
  int carried;

  /** What is wrong with the arguments, until the level says whether that blocks the call. */
  @Nullable Feedback faults;

  @Nullable Feedback block;
  @Nullable Throwable failure;
  @Nullable AuditEvent event;
  List<Finding> tolerated = List.of();
  List<String> warnings = List.of();
  List<String> repairs = List.of();

  Review(ToolCall proposed, @Nullable Review outer) {
    this.proposed = proposed;
    this.call = proposed;
    this.outer = outer;
  }

  /** Blocks the call, and returns false to end the pipeline. */
  boolean block(Feedback feedback) {
    block = feedback;
    return false;
  }

  boolean isBlocked() {
    return block != null;
  }

  /** The tool, once its name is resolved. */
  Tool tool() {
    return requireNonNull(tool);
  }

  /** The rules, once the arguments are read. */
  Tool.Rules rules() {
    return requireNonNull(rules);
  }

  /** The tool's name behind its server's prefix, so that a rule for either form applies. */
  String fullName() {
    return ToolNames.withServer(call.name(), server);
  }

  /** Whether a definition or a rule has the call's name. */
  boolean isKnown() {
    return tool != null && tool.uncurated().declaredName() != null;
  }

  Review outermost() {
    return outer == null ? this : outer.outermost();
  }

  int depth() {
    return outer == null ? 0 : outer.depth() + 1;
  }

  /** This call and those inside it, at every depth. */
  Stream<Review> withInner() {
    return Stream.concat(Stream.of(this), inner.stream().flatMap(each -> each.review.withInner()));
  }

  /** Blocks the call if any call inside it is blocked. */
  boolean blockForInner(int total) {
    Map<BatchFeedback.Position, Feedback> blocked = new LinkedHashMap<>();
    for (Inner each : inner) {
      if (each.review.block != null) {
        blocked.put(each.position, each.review.block);
        failure = each.review.failure == null ? failure : each.review.failure;
      }
    }
    return blocked.isEmpty() || block(BatchFeedback.of(call.name(), total, blocked));
  }

  /** Blocks the call, and every call that carries it. */
  boolean blockWithOuter(Feedback feedback) {
    block(feedback);
    for (Review carrier = outer; carrier != null; carrier = carrier.outer) {
      carrier.blockForInner(carrier.inner.size());
    }
    return false;
  }

  void tolerate(List<Finding> more) {
    tolerated = plus(tolerated, more);
  }

  void warn(List<String> more) {
    warnings = plus(warnings, more);
  }

  void repaired(ToolCall fixed, List<String> changes) {
    call = fixed;
    repairs = plus(repairs, changes);
  }

  /** The faults that blocked the call, or else those that were let through. */
  List<Finding> findings() {
    return block == null ? tolerated : block.findings();
  }

  /** The decision to let the call run. */
  Decision allow() {
    if (tolerated.isEmpty() && warnings.isEmpty() && repairs.isEmpty()) {
      return Decision.allow(call);
    }
    return Decision.builder(Outcome.ALLOW, call)
        .violations(Feedback.violations(tolerated))
        .warnings(warnings)
        .repairs(repairs)
        .build();
  }

  private static <T> List<T> plus(List<T> known, List<T> more) {
    return more.isEmpty() ? known : Stream.concat(known.stream(), more.stream()).toList();
  }
}
