package dev.toolguardrails.cli.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Follows the conversation that the walk is in, for recordings that give it no id. */
final class Conversation {
  private @Nullable String run;
  private String opening = "";
  private String place = "";
  private boolean itemised;
  private long runs;
  private long round;
  private @Nullable String messageId;

  /**
   * Where in which conversation a call stands.
   *
   * @param opening stands for the user's first message; empty if there was none
   * @param place stands for all that the user said and the model called, up to this call
   * @param itemised whether the messages are records of their own, and not in a request
   */
  record Point(String opening, String place, boolean itemised) {}

  /** A short stand-in for a text. */
  static String digest(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }

  /** What follows belongs to no conversation yet. */
  void end() {
    run = null;
    opening = "";
    place = "";
    itemised = false;
  }

  void start() {
    end();
    run = "\0conversation " + ++runs;
  }

  void userSays(String words) {
    if (run == null) {
      start();
      itemised = true;
    }
    place = digest(place + words);
    opening = opening.isEmpty() ? place : opening;
    nextRound();
  }

  /** Claude Code records each block of a message apart, under the message's id. */
  void modelSpeaks(@Nullable String id) {
    if (id == null || !id.equals(messageId)) {
      nextRound();
    }
    messageId = id;
  }

  Point modelCalls(String call) {
    place = digest(place + call);
    return new Point(opening, place, itemised);
  }

  void nextRound() {
    round++;
  }

  String round() {
    return "\0round " + round;
  }

  @Nullable String run() {
    return run;
  }

  /** This turns out to go on from a conversation that was recorded earlier. */
  void continues(String earlierRun) {
    run = run == null ? null : earlierRun;
  }
}
