package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.hook.Violation;
import dev.toolguardrails.internal.json.Location;
import dev.toolguardrails.internal.text.Text;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Why a call is not right, and what to do about it. Each kind of fault fills one in; this class
 * lays it out. Not thread-safe.
 */
public final class Feedback {
  /** A message has this many lines of faults, and counts the rest. */
  static final int MOST_LISTED = 10;

  /** A decision holds this many. */
  static final int MOST_KEPT = 100;

  private final Outcome outcome;
  private final String tool;
  private final List<Finding> findings = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();
  private String missing = "";
  private String trustedSubject = "a tool";
  private String trustedDetail = "";
  private String notRun = "The call did not run.";
  private String advice = "";
  private @Nullable JsonNode example;
  private Example shown = Example.NONE;
  private Set<Location> explained = Set.of();
  private @Nullable URI documentation;
  private @Nullable Correction correction;
  private List<String> suggestions = List.of();

  Feedback(Outcome outcome, String tool) {
    this.outcome = outcome;
    this.tool = Text.name(tool);
  }

  /** Starts feedback on the arguments of a tool. */
  static Feedback about(Signature signature) {
    Feedback feedback = new Feedback(Outcome.RETRY, signature.name());
    if (signature.declaredName() != null) {
      feedback.trustedSubject = Text.name(signature.declaredName());
    }
    feedback.documentation = signature.documentation();
    return feedback;
  }

  public Outcome outcome() {
    return outcome;
  }

  public List<Finding> findings() {
    return findings;
  }

  /** The findings as the API shows them. */
  public static List<Violation> violations(List<Finding> findings) {
    return findings.stream().limit(MOST_KEPT).map(Finding::violation).toList();
  }

  /** The block of a call that the model may or may not send again, as the outcome says. */
  public Decision block(ToolCall call) {
    return decision(outcome, call, advice);
  }

  /** The block of a call that was blocked before, word for word. */
  public Decision blockAgain(ToolCall call) {
    return decision(
        outcome, call, "You already sent this exact call, and repeating it cannot work. " + advice);
  }

  /** The block that ends the run. */
  public Decision stop(ToolCall call, int rounds) {
    return decision(
        Outcome.STOP,
        call,
        "After "
            + Text.count(rounds, "failed attempt")
            + " in a row, this run is stopped. Do not try again.");
  }

  /** What the model reads beside the result of a call that ran all the same. */
  public String warning() {
    return String.join("\n", body())
        + "\nThe call ran anyway, so do not repeat it. Get this right in later calls.";
  }

  /** The message without its last line. */
  List<String> body() {
    List<String> body = new ArrayList<>();
    body.add(headline() + missing + exampleSentence(shown.shown()));
    body.addAll(lines);
    body.addAll(shown.notes());
    if (documentation != null) {
      body.add("Documentation: " + documentation.toASCIIString());
    }
    return body;
  }

  /** Adds a fault, and a line for it. */
  Feedback finding(Finding finding) {
    findings.add(finding);
    return line("- " + finding.line());
  }

  /** Adds the faults of the arguments, the first of {@code total}. */
  Feedback faults(List<Finding> first, int total) {
    findings.addAll(first);
    return mention(first, total);
  }

  /** Puts such faults in the message, but not among the decision's violations. */
  Feedback mention(List<Finding> first, int total) {
    FaultList list = new FaultList(first, total, MOST_LISTED - lines.size());
    missing = list.missingSentence();
    explained = list.explained();
    lines.addAll(list.lines());
    return this;
  }

  /** The places in the arguments that a line speaks of. */
  Set<Location> explained() {
    return explained;
  }

  /** The first of many faults, as many as a decision holds. */
  static <T> List<T> kept(List<T> faults) {
    return faults.subList(0, Math.min(faults.size(), MOST_KEPT));
  }

  /** Takes over the faults, example and suggestions of a call that this one carries. */
  Feedback carrying(Feedback inner, BatchFeedback.Position at) {
    if (findings.isEmpty()) {
      example = inner.example;
      suggestions = inner.suggestions;
    }
    findings.addAll(at.lift(inner.findings));
    return this;
  }

  Feedback line(String line) {
    lines.add(line);
    return this;
  }

  /** Adds to the trusted message. The sentence must hold nothing that a model wrote. */
  Feedback trusted(String sentence) {
    trustedDetail += sentence;
    return this;
  }

  Feedback notRun(String sentence) {
    notRun = sentence;
    return this;
  }

  Feedback advice(String sentences) {
    advice = sentences;
    return this;
  }

  Feedback shown(Example arguments) {
    shown = arguments;
    return this;
  }

  /** Sets the valid arguments that the decision holds, which the message does not show. */
  Feedback example(@Nullable JsonNode arguments) {
    example = arguments;
    return this;
  }

  Feedback correction(@Nullable Correction corrected) {
    correction = corrected;
    return this;
  }

  Feedback suggestions(List<String> tools) {
    suggestions = tools;
    return this;
  }

  boolean showsExample() {
    return shown.shown() != null;
  }

  private Decision decision(Outcome result, ToolCall call, String next) {
    List<Finding> kept = kept(findings);
    Map<String, String> hints = new LinkedHashMap<>();
    kept.stream()
        .filter(finding -> finding.hint() != null)
        .forEach(finding -> hints.put(finding.label(), finding.hint()));
    return Decision.builder(result, call)
        .systemMessage(String.join("\n", body()) + "\n" + notRun + " " + next)
        .trustedMessage(trustedMessage(result))
        .violations(violations(kept))
        .missingFields(kept.stream().filter(Finding::isMissing).map(Finding::label).toList())
        .invalidFields(
            kept.stream()
                .filter(finding -> !finding.isMissing())
                .flatMap(finding -> finding.namedFields().stream())
                .map(Location::toString)
                .distinct()
                .toList())
        .hints(hints)
        .example(example)
        .documentation(documentation)
        .correction(correction == null ? null : correction.applyTo(call))
        .suggestions(suggestions)
        .build();
  }

  private String trustedMessage(Outcome result) {
    String blocked = "A call to " + trustedSubject + " was blocked and did not run.";
    return switch (result) {
      case RETRY ->
          blocked
              + trustedDetail
              + " Its tool result says how to fix it."
              + exampleSentence(shown.trusted());
      case ASK -> blocked + " It needs a person's approval.";
      default -> blocked + " Do not send it again.";
    };
  }

  private String headline() {
    return switch (outcome) {
      case DENY -> "⛔ Denied " + tool + " call.";
      case ASK -> "⏸️ The " + tool + " call needs approval.";
      default -> "⚠️ Invalid " + tool + " call.";
    };
  }

  private static String exampleSentence(@Nullable String arguments) {
    return arguments == null ? "" : " Example: " + arguments;
  }
}
