package dev.toolguardrails.schema;

import java.util.Comparator;
import java.util.List;

/** Whether a text is among what a list allows. */
enum Fit {
  YES,
  /** A tool could read it either way. */
  UNCLEAR,
  NO;

  /** One entry of such a list. */
  interface Test {
    Fit judge(String text);
  }

  /** The best fit with any entry. */
  static Fit of(String text, List<Test> entries) {
    return entries.stream()
        .map(entry -> entry.judge(text))
        .min(Comparator.naturalOrder())
        .orElse(NO);
  }
}
