package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.internal.policy.PolicyRule;
import dev.toolguardrails.internal.state.Windows;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.policy.Policy;
import dev.toolguardrails.policy.Rule;
import dev.toolguardrails.policy.StateStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Works out what calls cost the rates of the policy's rules. */
final class Rates implements Quota {
  private final Windows windows;

  /**
   * What each rate is stored under. It goes by what the rule says, so that a reload keeps the
   * counts.
   */
  private final IdentityHashMap<PolicyRule, String> names = new IdentityHashMap<>();

  Rates(Policy policy, StateStore store) {
    this.windows = new Windows(store);
    Map<String, Integer> alike = new HashMap<>();
    for (Rule each : policy.rules()) {
      PolicyRule rule = PolicyRule.of(each);
      if (rule.effect() instanceof PolicyRule.Rate rate) {
        String name =
            Json.write(
                List.of(
                    rule.globs().map(Glob::pattern).toList(),
                    rate.calls(),
                    rate.window().toString(),
                    rate.per()));
        names.put(rule, name + alike.merge(name, 1, Integer::sum));
      }
    }
  }

  @Override
  public List<Charge> charges(List<Use> uses, long start) {
    Map<String, OfSubject> charges = new LinkedHashMap<>();
    for (Use use : uses) {
      for (PolicyRule rule : use.rules(PolicyRule.Rate.class).toList()) {
        PolicyRule.Rate rate = (PolicyRule.Rate) rule.effect();
        String id =
            Json.hash(Json.array().add(names.get(rule)).add(rate.subject().apply(use.call())));
        charges.computeIfAbsent(id, same -> new OfSubject(id, rate)).add(use);
      }
    }
    return List.copyOf(charges.values());
  }

  private final class OfSubject implements Charge {
    private final String id;
    private final PolicyRule.Rate rate;
    private final List<Review> calls = new ArrayList<>();
    private long takenAt;

    OfSubject(String id, PolicyRule.Rate rate) {
      this.id = id;
      this.rate = rate;
    }

    /** A call under an old name counts once where the rule is for both names. */
    @SuppressWarnings("ReferenceEquality")
    void add(Use use) {
      if (calls.isEmpty() || review() != use.review()) {
        calls.add(use.review());
      }
    }

    @Override
    public Optional<Refused> preview(long now) {
      return tooMany().or(() -> windows.preview(use(), now).map(this::refused));
    }

    @Override
    public Optional<Refused> take(long now) {
      takenAt = now;
      return tooMany().or(() -> windows.charge(use(), now).map(this::refused));
    }

    @Override
    public void giveBack() {
      windows.refund(use(), takenAt);
    }

    @Override
    public Review review() {
      return calls.get(calls.size() - 1);
    }

    private Windows.Use use() {
      return new Windows.Use(id, rate, calls.size());
    }

    private Optional<Refused> tooMany() {
      return calls.size() <= rate.calls()
          ? Optional.empty()
          : Optional.of(
              new Refused(
                  review(),
                  Block.of(
                      Refusals.batchOverRate(
                          review().call().name(), rate.calls(), rate.window()))));
    }

    private Refused refused(Duration wait) {
      return new Refused(
          review(),
          Block.forNow(
              Refusals.overRate(review().call().name(), rate.calls(), rate.window(), wait)));
    }
  }
}
