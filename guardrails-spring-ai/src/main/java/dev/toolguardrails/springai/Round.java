package dev.toolguardrails.springai;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.messages.ToolResponseMessage.ToolResponse;
import org.springframework.ai.model.tool.ToolExecutionResult;

/** One model turn that is checked: it puts the blocked calls back among those that ran. */
record Round(AssistantMessage turn, List<Verdict> verdicts, Offer offer, Origin origin) {

  List<AssistantMessage.ToolCall> allowed() {
    return verdicts.stream().map(Verdict::toRun).filter(Objects::nonNull).toList();
  }

  /** The result of a round in which nothing ran. */
  ToolExecutionResult refused(List<Message> earlier) {
    List<Message> history = new ArrayList<>(earlier);
    history.add(fitTurn());
    history.add(message(answers(List.of(), false), Map.of()));
    return ToolExecutionResult.builder().conversationHistory(history).build();
  }

  /** The delegate's result for the allowed calls, as the result of them all. */
  ToolExecutionResult completed(ToolExecutionResult ran) {
    boolean direct = ran.returnDirect() && allowed().size() == verdicts.size();
    ToolResponseMessage results = resultsOf(ran);
    return replace(ran, answers(results.getResponses(), direct), direct);
  }

  /** The same for a batch that Spring AI's limit ended, whose notice must stay the last answer. */
  ToolExecutionResult cutShort(ToolExecutionResult ran) {
    List<ToolResponse> results = resultsOf(ran).getResponses();
    int notice = results.size() - 1;
    List<ToolResponse> answers = answers(results.subList(0, notice), false);
    answers.add(results.get(notice));
    return replace(ran, answers, false);
  }

  private ToolExecutionResult replace(
      ToolExecutionResult ran, List<ToolResponse> answers, boolean direct) {
    List<Message> history = new ArrayList<>(ran.conversationHistory());
    int results = History.last(history, ToolResponseMessage.class);
    history.set(results, message(answers, history.get(results).getMetadata()));
    int calls = History.last(history.subList(0, results), AssistantMessage.class);
    if (calls >= 0) {
      history.set(calls, fitTurn());
    }
    return ToolExecutionResult.builder().conversationHistory(history).returnDirect(direct).build();
  }

  private List<ToolResponse> answers(List<ToolResponse> results, boolean direct) {
    List<ToolResponse> left = new ArrayList<>(results);
    List<ToolResponse> answers = new ArrayList<>();
    for (Verdict verdict : verdicts) {
      AssistantMessage.ToolCall toRun = verdict.toRun();
      String text;
      if (toRun == null) {
        text = Replies.refusal(verdict.decision(), offer.tools());
      } else {
        ToolResponse result = take(left, toRun);
        if (result == null) {
          continue;
        }
        // A direct result goes to the user, for whom the guard's advice is not meant.
        text = direct ? result.responseData() : Replies.result(verdict.decision(), result);
      }
      String name = History.fitName(verdict.proposed().name(), offer.bindings().keySet());
      answers.add(new ToolResponse(verdict.proposed().id(), name, text));
    }
    return answers;
  }

  /** Ollama and Gemini give calls no ids, and so their results go by position. */
  private static @Nullable ToolResponse take(
      List<ToolResponse> results, AssistantMessage.ToolCall call) {
    for (int i = 0; i < results.size(); i++) {
      ToolResponse result = results.get(i);
      if (requireNonNullElse(result.id(), "").equals(requireNonNullElse(call.id(), ""))) {
        return results.remove(i);
      }
    }
    return null;
  }

  private AssistantMessage fitTurn() {
    return History.fit(turn, repairedArguments(), offer.bindings().keySet());
  }

  private ToolResponseMessage message(List<ToolResponse> answers, Map<String, Object> metadata) {
    Map<String, Object> notes = new HashMap<>(metadata);
    notes.put(Origin.RUN, origin.run());
    Map<String, String> repaired = repairedArguments();
    if (!repaired.isEmpty()) {
      notes.put(History.REPAIRED, repaired);
    }
    return ToolResponseMessage.builder().responses(answers).metadata(notes).build();
  }

  /** The arguments that ran in place of text that is no object, by the call's position. */
  private Map<String, String> repairedArguments() {
    Map<String, String> repaired = new HashMap<>();
    for (int i = 0; i < verdicts.size(); i++) {
      Verdict verdict = verdicts.get(i);
      String checked = verdict.decision().call().argumentsJson();
      if (verdict.toRun() != null
          && !checked.equals(verdict.proposed().arguments())
          && !History.isObject(verdict.proposed().arguments())
          && History.isObject(checked)) {
        repaired.put(String.valueOf(i), checked);
      }
    }
    return repaired;
  }

  private static ToolResponseMessage resultsOf(ToolExecutionResult ran) {
    List<Message> history = ran.conversationHistory();
    int index = History.last(history, ToolResponseMessage.class);
    if (index < 0) {
      throw new IllegalStateException("the wrapped ToolCallingManager returned no tool results");
    }
    return (ToolResponseMessage) history.get(index);
  }
}
