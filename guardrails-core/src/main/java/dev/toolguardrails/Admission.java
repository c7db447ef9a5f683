package dev.toolguardrails;

import dev.toolguardrails.internal.feedback.Refusals;
import dev.toolguardrails.policy.StateStore;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The steps that keep state, for calls that have passed and are to run together: order, approval,
 * budgets and rates. Thread-safe.
 */
final class Admission {

  /** Calls that have been through admission, with what they took there. Not thread-safe. */
  final class Attempt {
    private final List<Quota.Charge> taken = new ArrayList<>();
    private List<Approvals.Answer> answers = List.of();
    private List<Use> uses = List.of();
    private List<Review> reviews;

    private Attempt(List<Review> reviews) {
      this.reviews = reviews;
    }

    /** The calls, of which some are blocked unless all may run. */
    List<Review> reviews() {
      return reviews;
    }

    /** The calls run, so later ones may rely on them. */
    void confirm() {
      orders.note(uses);
    }

    /** The calls do not run, so what they took is given back. */
    void cancel() {
      approvals.giveBack(answers);
      for (Quota.Charge charge : taken) {
        try {
          charge.giveBack();
        } catch (Exception | LinkageError e) {
          Log.storeFailed(e);
        }
      }
    }

    private Optional<Refused> run() {
      uses = Use.ofAll(reviews);
      long start = clock.millis();
      List<Quota.Charge> charges =
          quotas.stream().flatMap(quota -> quota.charges(uses, start).stream()).toList();
      List<Review> needApproval =
          reviews.stream().flatMap(Review::withInner).filter(Approvals::isNeededBy).toList();
      Optional<Refused> refused = orders.firstUnmet(uses, approvals::wasRequested);
      if (refused.isEmpty() && !needApproval.isEmpty()) {
        // Nobody is asked about a call that could not run, and a call that waits holds no budget.
        refused = firstRefusal(charges, charge -> charge.preview(start));
        answers = refused.isEmpty() ? approvals.obtain(needApproval) : List.of();
      }
      if (refused.isPresent() || answers.stream().anyMatch(answer -> answer.block() != null)) {
        return refused;
      }
      long now = clock.millis();
      return firstRefusal(charges, charge -> take(charge, now));
    }

    private Optional<Refused> take(Quota.Charge charge, long now) {
      Optional<Refused> refused = charge.take(now);
      if (refused.isEmpty()) {
        taken.add(charge);
      }
      return refused;
    }
  }

  private final InstantSource clock;
  private final Orders orders;
  private final Approvals approvals;
  private final List<Quota> quotas;

  Admission(Settings settings, StateStore store, Approvals approvals) {
    this.clock = settings.clock;
    this.orders = new Orders(store);
    this.approvals = approvals;
    this.quotas = List.of(new Budgets(settings.policy, store), new Rates(settings.policy, store));
  }

  /** Admits all of the calls or none. The caller must confirm or cancel the attempt. */
  Attempt admit(List<Review> reviews) {
    Attempt attempt = new Attempt(reviews);
    if (reviews.stream().anyMatch(Review::isBlocked)) {
      return attempt;
    }
    Optional<Refused> refused;
    try {
      refused = attempt.run();
    } catch (Throwable e) {
      Log.ignored("a rule of the policy", e);
      Review first = reviews.get(0);
      refused =
          Optional.of(
              new Refused(
                  first,
                  Block.of(
                      Refusals.internalError(
                          first.call().name(), "The call could not be checked."))));
    }
    attempt.reviews = new AdmissionResults(attempt.answers, refused.orElse(null)).applyTo(reviews);
    return attempt;
  }

  private static Optional<Refused> firstRefusal(
      List<Quota.Charge> charges, Function<Quota.Charge, Optional<Refused>> step) {
    for (Quota.Charge charge : charges) {
      try {
        Optional<Refused> refused = step.apply(charge);
        if (refused.isPresent()) {
          return refused;
        }
      } catch (Exception | LinkageError e) {
        return Optional.of(Refused.storeDown(charge.review(), "The budget", e));
      }
    }
    return Optional.empty();
  }
}
