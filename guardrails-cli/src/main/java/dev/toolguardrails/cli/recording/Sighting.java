package dev.toolguardrails.cli.recording;

import dev.toolguardrails.cli.json.RawJson;
import java.time.Instant;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One appearance of a call in a recording, which may hold it many times.
 *
 * @param content stands for the name and the arguments, however they are spelt
 * @param session see {@link Scope#session}
 * @param written when the recording took note of it
 * @param history whether it is in a list of earlier messages
 */
record Sighting(
    RecordedCall recorded,
    String content,
    @Nullable String session,
    @Nullable Instant written,
    boolean history,
    Conversation.Point point) {
  /** A provider's id is random. One such as call_0 comes back in every conversation. */
  private static final Pattern RANDOM = Pattern.compile("[A-Za-z0-9]{12}");

  static String content(String name, @Nullable String arguments) {
    String text = arguments == null || arguments.isBlank() ? "{}" : arguments;
    return Conversation.digest(
        name + "\0" + RawJson.parse(text).map(RawJson::canonical).orElse(text));
  }

  String name() {
    return recorded.call().name();
  }

  /** The call's id; empty if it has none. */
  String id() {
    return recorded.call().id().orElse("");
  }

  boolean hasRandomId() {
    return RANDOM.matcher(id()).find();
  }
}
