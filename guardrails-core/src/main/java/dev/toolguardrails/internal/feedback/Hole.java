package dev.toolguardrails.internal.feedback;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.validate.Placeholder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A placeholder in an example. To a validator it is a string; a message may show it unquoted. */
final class Hole extends TextNode {
  private static final long serialVersionUID = 1L;

  private static final String OPTIONAL = ", or leave it out";
  private static final Pattern SENT =
      Pattern.compile(
          Placeholder.START
              + ": (the (?:text|value|array|object|next item|next \\d{1,9} items) you sent(?:, fixed)?)>");

  private final String label;
  private final boolean isText;

  private Hole(String label, boolean isText) {
    super(Placeholder.of(label));
    this.label = label;
    this.isText = isText;
  }

  /** Stands for a string, and so is shown in quotes. */
  static Hole text(String label) {
    return new Hole(label, true);
  }

  /** Stands for any other value, and is shown without quotes lest the model keep them. */
  static Hole bare(String label) {
    return new Hole(label, false);
  }

  /** Stands for a value of the model's that is not repeated, and that may have faults. */
  static Hole sent(JsonNode value, boolean faulty) {
    String kind = value.isArray() ? "array" : value.isObject() ? "object" : "value";
    return new Hole(sent(value.isTextual() ? "text" : kind, faulty), value.isTextual());
  }

  /** The same for a run of items in an array. */
  static Hole sentItems(int count, boolean faulty) {
    return bare(sent("next " + (count == 1 ? "item" : count + " items"), faulty));
  }

  /**
   * The hole that a model copied, if it points back to an earlier call, which no schema could say
   * again. Any other placeholder may hold a value that the model wrote into it.
   */
  static Optional<Hole> copied(String placeholder, boolean isText) {
    Matcher sent = SENT.matcher(placeholder);
    return sent.matches() ? Optional.of(new Hole(sent.group(1), isText)) : Optional.empty();
  }

  Hole orLeftOut() {
    return new Hole(label + OPTIONAL, isText);
  }

  boolean isText() {
    return isText;
  }

  /** The same without quotes around it, for where a quoted placeholder would pass as a value. */
  Hole unquoted() {
    return isText ? bare(label + ", in double quotes") : this;
  }

  private static String sent(String what, boolean faulty) {
    return "the " + what + " you sent" + (faulty ? ", fixed" : "");
  }
}
