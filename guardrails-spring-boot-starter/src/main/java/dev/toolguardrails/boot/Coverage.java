package dev.toolguardrails.boot;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers what is guarded and what is not while beans are made, to say it once. Thread-safe. */
final class Coverage {
  private static final Logger LOG = LoggerFactory.getLogger(GuardrailsAutoConfiguration.class);

  private final Set<String> guarded = new LinkedHashSet<>();
  private final Set<String> gaps = new LinkedHashSet<>();
  private boolean reported;

  synchronized void guarded(String kind, String bean) {
    guarded.add(kind + " '" + bean + "'");
  }

  /** Notes a sentence on what is not guarded, or logs it if the bean came after the report. */
  synchronized void gap(String sentence) {
    if (gaps.add(sentence) && reported) {
      LOG.warn("{}", sentence);
    }
  }

  synchronized void report(String guard, String remark) {
    String what = guarded.isEmpty() ? "nothing so far" : String.join(", ", List.copyOf(guarded));
    LOG.info("Guarding {} with {}.{}", what, guard, remark);
    gaps.forEach(sentence -> LOG.warn("{}", sentence));
    reported = true;
  }
}
