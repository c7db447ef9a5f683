package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.feedback.Finding;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Text;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the audit event of a decision. */
final class Events {
  private static final int NAME_LENGTH = 200;
  private static final int MOST_LISTED = 100;
  private static final Pattern START_OF_VALUE = Pattern.compile("[={]|\\([\"']|: ");

  private final InstantSource clock;
  private final RuleBook book;
  private final boolean wantsValues;
  private final JsonLimits limits;

  Events(Settings settings, RuleBook book) {
    this.clock = settings.clock;
    this.book = book;
    this.limits = settings.limits.json;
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
        .map(field -> withoutValues(field.toString().replaceAll("\\[\\d+]", "[]")))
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
    Redaction redaction = redaction(review, findings, codes);
    JsonNode arguments = arguments(review);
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
        .argumentsHash(redaction.hash(arguments))
        .arguments(
            wantsValues && arguments.isObject() ? values(review, arguments, redaction) : null)
        .build();
  }

  /** The arguments, also of a call that was blocked before they were read; else their text. */
  private JsonNode arguments(Review review) {
    if (review.arguments.isObject()) {
      return review.arguments;
    }
    String text = review.call.argumentsJson();
    try {
      return JsonReader.read(text, limits);
    } catch (JsonSyntaxException e) {
      return TextNode.valueOf(Text.clip(text, limits.forSecondReading().length()));
    }
  }

  /** Of a call too large to copy, only the length. */
  private String values(Review review, JsonNode arguments, Redaction redaction) {
    int length = review.call.argumentsJson().length();
    return Json.write(
        length > limits.forSecondReading().length()
            ? Map.of("[omitted]", Text.count(length, "character"))
            : redaction.apply(arguments));
  }

  /** Faults move secrets: under a wrong name, into an unknown field, or into another's text. */
  private Redaction redaction(Review review, List<Finding> findings, List<Violation.Code> codes) {
    Redaction own =
        review.isKnown() && !codes.contains(Violation.Code.DEPRECATED_TOOL)
            ? review.tool().uncurated().redaction()
            : book.redactionOfAll();
    List<String> suspects = new ArrayList<>();
    for (Finding finding : findings) {
      for (Location field : finding.namedFields()) {
        if (finding.code() == Violation.Code.UNKNOWN_FIELDS) {
          suspects.add(String.valueOf(field.key()));
        } else if (finding.isMissing() && own.hides(field)) {
          suspects.addAll(Json.keys(field.up().in(review.arguments)));
        }
      }
    }
    return own.plus(suspects);
  }

  /** The tool's name, as declared if it is. */
  static String name(Review review) {
    String declared = review.tool == null ? null : review.tool.uncurated().declaredName();
    return declared == null ? withoutValues(review.call.name()) : Text.clip(declared, NAME_LENGTH);
  }

  /** Models write whole calls where a name belongs, as in {@code login(password='...')}. */
  private static String withoutValues(String name) {
    String clipped = Text.clip(name, NAME_LENGTH);
    Matcher value = START_OF_VALUE.matcher(clipped);
    return value.find() ? clipped.substring(0, value.start() + 1) + "…" : clipped;
  }
}
