package dev.toolguardrails.internal.validate;

import dev.toolguardrails.internal.json.Location;
import java.util.List;
import java.util.stream.Stream;

/**
 * Keywords that together let no value pass, and the edit of the definition that opens a way.
 *
 * @param why words that come before "so no value can pass"
 * @param remedy what the edit does
 */
record DeadEnd(Location at, String why, String remedy, Runnable edit) {
  /** A dead end that is opened by leaving out whichever of these keywords the part has. */
  static DeadEnd leavingOut(Part part, String why, String... keywords) {
    List<String> written = Stream.of(keywords).filter(part.node()::has).toList();
    return new DeadEnd(
        part.at(),
        why,
        String.join(" and ", written) + (written.size() == 1 ? " is" : " are") + " left out",
        () -> part.node().remove(written));
  }
}
