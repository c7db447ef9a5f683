package dev.toolguardrails;

import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.feedback.Finding;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Text;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes the audit event of a decision. */
final class Events {
  private static final int NAME_LENGTH = 200;
  private static final int MOST_LISTED = 100;

  private final InstantSource clock;
  private final RuleBook book;
  private final boolean wantsValues;
  private final int longestCopied;

  Events(Settings settings, RuleBook book) {
    this.clock = settings.clock;
    this.book = book;
    this.longestCopied = settings.limits.json.forSecondReading().length();
    this.wantsValues = settings.listeners.stream().anyMatch(AuditListener::wantsValues);
  }

  /** The same event each time that it is asked for one decision. */
  AuditEvent of(Review review, Decision decision, long start) {
    if (review.event == null || review.event.outcome().orElseThrow() != decision.outcome()) {
      review.event = create(review, decision, Duration.ofNanos(System.nanoTime() - start));
    }
    return review.event;
  }

  /** The kinds of fault, each once. */
  static List<Violation.Code> codes(List<Finding> findings) {
    return findings.stream().map(Finding::code).distinct().toList();
  }

  /** The fields at fault, without array positions. */
  static List<String> fields(Stream<Finding> findings) {
    return findings
        .flatMap(finding -> finding.namedFields().stream())
        .map(field -> Text.clip(field.toString().replaceAll("\\[\\d+]", "[]"), NAME_LENGTH))
        .distinct()
        .limit(MOST_LISTED)
        .toList();
  }

  private AuditEvent create(Review review, Decision decision, Duration duration) {
    List<Finding> findings = review.findings();
    List<Violation.Code> codes = codes(findings);
    boolean byPolicy =
        codes.contains(Violation.Code.POLICY_VIOLATION)
            || codes.contains(Violation.Code.BUDGET_EXCEEDED);
    Redaction redaction = review.arguments.isObject() ? redaction(review, codes) : null;
    return AuditEvent.builder(
            byPolicy ? AuditEvent.Type.POLICY_DENIED : AuditEvent.Type.TOOL_CALL_CHECKED,
            clock.instant(),
            name(review))
        .idsOf(review.call)
        .duration(duration)
        .action(review.action)
        .outcome(decision.outcome())
        .level(review.level)
        .codes(codes)
        .fields(fields(findings.stream()))
        .missingFields(fields(findings.stream().filter(Finding::isMissing)))
        .repairs(decision.repairs())
        .innerTools(
            review.inner.isEmpty()
                ? List.of()
                : review.withInner().skip(1).limit(MOST_LISTED).map(Events::name).toList())
        .knownTool(review.isKnown())
        .escalated(review.escalated)
        .corrected(review.corrected && decision.isAllowed())
        .argumentsHash(redaction == null ? null : redaction.hash(review.arguments))
        .arguments(redaction == null || !wantsValues ? null : values(review, redaction))
        .build();
  }

  /** Of a call too large to copy, only the length. */
  private String values(Review review, Redaction redaction) {
    int length = review.call.argumentsJson().length();
    return Json.write(
        length > longestCopied
            ? Map.of("[omitted]", Text.count(length, "character"))
            : redaction.apply(review.arguments));
  }

  /** A call to a wrong name may hold the secrets of any tool. */
  private Redaction redaction(Review review, List<Violation.Code> codes) {
    return review.isKnown() && !codes.contains(Violation.Code.DEPRECATED_TOOL)
        ? review.tool().uncurated().redaction()
        : book.redactionOfAll();
  }

  private static String name(Review review) {
    String declared = review.tool == null ? null : review.tool.uncurated().declaredName();
    return Text.clip(declared == null ? review.call.name() : declared, NAME_LENGTH);
  }
}
