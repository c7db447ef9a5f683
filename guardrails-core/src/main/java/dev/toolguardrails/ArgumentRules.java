package dev.toolguardrails;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.feedback.Signature;
import dev.toolguardrails.internal.rules.ToolRules;
import dev.toolguardrails.internal.validate.Validator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one tool's arguments must pass: its definition and its curated rules, compiled. Thread-safe.
 */
final class ArgumentRules {
  /**
   * The rules that one call falls under, and where it carries other calls.
   *
   * @param conditionFailure what the condition of a rule threw, which is then left out
   */
  record Rules(
      Signature signature,
      ToolRules.@Nullable Carrier carrier,
      @Nullable Throwable conditionFailure) {}

  /** Curated rules, for every call or for those that meet a condition. */
  record Layer(ToolRules rules, @Nullable Predicate<ToolCall> condition) {
    /**
     * The action that the arguments choose, as these rules spell it. A lenient tool may take
     * "Action" for "action", or "close " and ["close"] for "close", so those meet its rules too,
     * and fail them.
     */
    @Nullable String action(JsonNode arguments) {
      for (String action : rules.actions().keySet()) {
        for (Map.Entry<String, JsonNode> field : arguments.properties()) {
          JsonNode value = field.getValue().isArray() ? field.getValue().path(0) : field.getValue();
          if (field.getKey().equalsIgnoreCase(rules.actionField())
              && value.isTextual()
              && value.textValue().strip().equalsIgnoreCase(action)) {
            return action;
          }
        }
      }
      return null;
    }
  }

  private record Choice(int layer, @Nullable String action) {}

  private final Rules uncurated;
  private final List<Layer> layers;
  private final List<String> problems;
  private final Map<String, String> aliases;
  private final String actionField;
  private final Map<List<Choice>, Rules> variants = new ConcurrentHashMap<>();
  private final @Nullable Rules constant;

  /**
   * Puts the rules together.
   *
   * @param uncurated what its definition alone says
   * @param problems the parts of its definition that are not enforced
   */
  ArgumentRules(
      Rules uncurated, List<Layer> layers, List<String> problems, Map<String, String> aliases) {
    this.aliases = Map.copyOf(aliases);
    this.uncurated = uncurated;
    this.layers = List.copyOf(layers);
    this.problems = problems;
    this.actionField =
        layers.stream()
            .map(layer -> layer.rules.actionField())
            .filter(field -> !field.equals(ToolRules.DEFAULT_ACTION_FIELD))
            .findFirst()
            .orElse(ToolRules.DEFAULT_ACTION_FIELD);
    boolean varies =
        layers.stream()
            .anyMatch(layer -> layer.condition != null || !layer.rules.actions().isEmpty());
    this.constant =
        varies
            ? null
            : compile(
                IntStream.range(0, layers.size()).mapToObj(i -> new Choice(i, null)).toList());
  }

  /** The rules for a call's context and the action in its arguments. */
  Rules forCall(ToolCall call, JsonNode arguments) {
    if (constant != null) {
      return constant;
    }
    List<Choice> choices = new ArrayList<>();
    Throwable failure = null;
    for (int i = 0; i < layers.size(); i++) {
      Layer layer = layers.get(i);
      try {
        if (layer.condition == null || layer.condition.test(call)) {
          choices.add(new Choice(i, layer.action(arguments)));
        }
      } catch (Exception | LinkageError | AssertionError e) {
        failure = e;
      }
    }
    Rules rules = variants.computeIfAbsent(choices, this::compile);
    return failure == null ? rules : new Rules(rules.signature, rules.carrier, failure);
  }

  /** The definition's own rules, and the tool's name and redaction. */
  Signature uncurated() {
    return uncurated.signature;
  }

  /** The definition's validator, if it is sound, takes fields, and no curated rule adds to it. */
  @Nullable Validator soleCheck() {
    Validator validator = uncurated().validator();
    return layers.isEmpty()
            && problems.isEmpty()
            && !mayCarryCalls()
            && validator.input().isFields()
        ? validator
        : null;
  }

  List<Layer> layers() {
    return layers;
  }

  List<String> problems() {
    return problems;
  }

  /** The top-level field that each second name stands for, under any action or condition. */
  Map<String, String> aliases() {
    return aliases;
  }

  String actionField() {
    return actionField;
  }

  /** Whether any call of the tool carries other calls. */
  boolean mayCarryCalls() {
    return uncurated.carrier != null || carries(layers);
  }

  static boolean carries(List<Layer> layers) {
    return layers.stream()
        .flatMap(layer -> RuleBook.withActions(layer.rules))
        .anyMatch(rules -> rules.carrier() != null);
  }

  /** The text in the argument that chooses the action. */
  @Nullable String sentAction(JsonNode arguments) {
    String action = arguments.path(actionField).textValue();
    return action == null ? null : action.strip();
  }

  /** That action as the rules spell it, if they have it. */
  @Nullable String curatedAction(JsonNode arguments) {
    return layers.stream()
        .map(layer -> layer.action(arguments))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private Rules compile(List<Choice> choices) {
    Rules sum = uncurated;
    for (Choice choice : choices) {
      ToolRules rules = layers.get(choice.layer).rules;
      rules = choice.action == null ? rules : rules.forAction(choice.action);
      sum =
          new Rules(
              sum.signature.plus(rules),
              rules.carrier() == null ? sum.carrier : rules.carrier(),
              null);
    }
    return sum;
  }
}
