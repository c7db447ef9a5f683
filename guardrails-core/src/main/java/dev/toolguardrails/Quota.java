package dev.toolguardrails;

import java.util.List;
import java.util.Optional;

/** Something that calls use up: budgets, or rates. */
interface Quota {

  /** One atomic charge. Each returns why there is no room, if there is none. */
  interface Charge {
    Optional<Refused> preview(long now);

    Optional<Refused> take(long now);

    void giveBack();

    /** The call to blame if the store fails. */
    Review review();
  }

  /** The charges for calls that are to run together. */
  List<Charge> charges(List<Use> uses, long start);
}
