package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.audit.AuditEvent;
import dev.toolguardrails.audit.AuditListener;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.feedback.Finding;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.json.JsonLimits;
import dev.toolguardrails.internal.json.JsonReader;
import dev.toolguardrails.internal.json.JsonSyntaxException;
import dev.toolguardrails.internal.json.Redaction;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.internal.text.ToolNames;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the audit events of decisions and approvals. */
final class Events {
  private static final int NAME_LENGTH = 200;
  private static final int MOST_LISTED = 100;
  private static final Pattern START_OF_VALUE = Pattern.compile("[={]|\\([\"']|: ");

  private final InstantSource clock;
  private final Redactions redactions;
  private final boolean wantsValues;
  private final JsonLimits limits;

  Events(Settings settings, Redactions redactions) {
    this.clock = settings.clock;
    this.redactions = redactions;
    this.limits = settings.limits.json;
    this.wantsValues = settings.listeners.stream().anyMatch(AuditListener::wantsValues);
  }

  AuditEvent of(Verdict verdict, Duration duration) {
    Review review = verdict.review();
    Decision decision = verdict.decision();
    List<Violation.Code> codes = codes(review);
    boolean byPolicy =
        codes.contains(Violation.Code.POLICY_VIOLATION)
            || codes.contains(Violation.Code.BUDGET_EXCEEDED);
    JsonNode arguments = arguments(review);
    Redaction redaction = redactions.of(review, arguments);
    AuditEvent.Builder event =
        AuditEvent.builder(
            byPolicy ? AuditEvent.Type.POLICY_DENIED : AuditEvent.Type.TOOL_CALL_CHECKED,
            clock.instant(),
            name(review));
    Strictness strictness = review.strictness();
    if (strictness != null) {
      event.action(strictness.action()).level(strictness.level()).escalated(strictness.escalated());
    }
    return event
        .idsOf(review.call())
        .duration(duration)
        .outcome(decision.outcome())
        .codes(codes)
        .fields(fields(review, finding -> true))
        .missingFields(fields(review, Finding::isMissing))
        .repairs(decision.repairs())
        .innerTools(
            review.inner().isEmpty()
                ? List.of()
                : review.withInner().skip(1).limit(MOST_LISTED).map(Events::name).toList())
        .approvals(review.notes().approvals())
        .knownTool(review.target().exists() && review.tool().declaredName() != null)
        .corrected(verdict.corrected())
        .argumentsHash(redaction.hash(arguments))
        .arguments(
            wantsValues && arguments.isObject() ? values(review, arguments, redaction) : null)
        .build();
  }

  /** What to store of a call that waits, so that any process can record the answer to it. */
  ObjectNode describe(Review review) {
    ToolCall call = review.call();
    JsonNode arguments = arguments(review);
    return Json.object()
        .put("tool", name(review))
        .put("knownTool", review.tool().declaredName() != null)
        .put("call", call.id().orElse(null))
        .put("run", call.runId().orElse(null))
        .put("agent", call.agentId().orElse(null))
        .put("trace", call.traceId().orElse(null))
        .put("argumentsHash", redactions.of(review, arguments).hash(arguments));
  }

  /** The event of an answer to the call that {@link #describe} described. */
  AuditEvent ofAnswer(AuditEvent.Type type, String id, JsonNode about) {
    return AuditEvent.builder(type, clock.instant(), about.path("tool").asText())
        .knownTool(about.path("knownTool").booleanValue())
        .callId(about.path("call").textValue())
        .runId(about.path("run").textValue())
        .agentId(about.path("agent").textValue())
        .traceId(about.path("trace").textValue())
        .argumentsHash(about.path("argumentsHash").textValue())
        .approvals(List.of(id))
        .build();
  }

  /** The kinds of fault, each once. */
  static List<Violation.Code> codes(Review review) {
    return review.findings().stream().map(Finding::code).distinct().toList();
  }

  /** The fields of some of the faults, without array positions or the keys under a secret. */
  List<String> fields(Review review, Predicate<Finding> wanted) {
    if (review.findings().isEmpty()) {
      return List.of();
    }
    Redaction redaction = redactions.marked(review);
    return review.findings().stream()
        .filter(wanted)
        .flatMap(
            finding ->
                finding.namedFields().stream()
                    .map(field -> withoutValues(redaction.show(field, finding.isMissing()))))
        .distinct()
        .limit(MOST_LISTED)
        .toList();
  }

  /** The tool's name, as declared if it is. */
  static String name(Review review) {
    String declared = review.target().exists() ? review.tool().declaredName() : null;
    return declared == null
        ? withoutValues(review.call().name())
        : Text.clip(declared, NAME_LENGTH);
  }

  /** The arguments, also of a call that was blocked before they were read; else their text. */
  private JsonNode arguments(Review review) {
    if (review.arguments().isObject()) {
      return review.arguments();
    }
    String text = review.call().argumentsJson();
    try {
      return JsonReader.read(text, limits);
    } catch (JsonSyntaxException e) {
      return TextNode.valueOf(Text.clip(text, limits.forSecondReading().length()));
    }
  }

  /** Of a call too large to copy, only the length. */
  private String values(Review review, JsonNode arguments, Redaction redaction) {
    int length = review.call().argumentsJson().length();
    return Json.write(
        length > limits.forSecondReading().length()
            ? Map.of("[omitted]", Text.count(length, "character"))
            : redaction.apply(arguments));
  }

  /** Models write whole calls where a name belongs, as in {@code login(password='...')}. */
  private static String withoutValues(String name) {
    String clipped = Text.clip(name, NAME_LENGTH);
    int tag = ToolNames.holdsArguments(name) ? clipped.indexOf('<') : -1;
    Matcher value = START_OF_VALUE.matcher(tag < 0 ? clipped : clipped.substring(0, tag));
    int end = value.find() ? value.start() : tag;
    return end < 0 ? clipped : clipped.substring(0, end + 1) + "…";
  }
}
