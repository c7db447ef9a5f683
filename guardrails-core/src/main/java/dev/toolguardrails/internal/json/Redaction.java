package dev.toolguardrails.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.toolguardrails.internal.text.Spelling;
import dev.toolguardrails.internal.text.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Knows which fields hold secrets: those marked sensitive, and those named like secrets. */
public final class Redaction {
  /** What stands in for a secret. */
  public static final String MASK = "[redacted]";

  private static final List<String> SECRET_PARTS =
      List.of(
          "password",
          "passwd",
          "passphrase",
          "secret",
          "apikey",
          "accesskey",
          "privatekey",
          "credential",
          "authorization",
          "cookie",
          "cardnumber",
          "creditcard",
          "connectionstring");
  private static final Set<String> SECRET_WORDS =
      Set.of("token", "pwd", "auth", "bearer", "jwt", "otp", "pin", "cvv", "cvc", "ssn");
  private static final int MAX_EMBEDDING = 3;
  private static final double NEAR = 0.7;

  /** No real field has a longer name, so what is under one is hidden unread. */
  private static final int LONGEST_NAME = 512;

  /** Each level of JSON inside a string is a tree of its own, beside that of the arguments. */
  private static final JsonLimits EMBEDDED = new JsonLimits(Integer.MAX_VALUE, 64, 1_000, 20_000);

  private final Set<String> marked;
  private final JsonLimits embeddedLimits;

  /** Marked names count at any depth and in any case style. */
  public Redaction(Collection<String> markedNames) {
    this(markedNames, EMBEDDED);
  }

  private Redaction(Collection<String> markedNames, JsonLimits embeddedLimits) {
    this.marked =
        markedNames.stream().map(Spelling::squash).collect(Collectors.toUnmodifiableSet());
    this.embeddedLimits = embeddedLimits;
  }

  /** This redaction for a tool's result, whose text is read however large it is. */
  Redaction forResults() {
    return new Redaction(marked, JsonLimits.DOCUMENT);
  }

  /** Whether any name is marked. */
  public boolean hasMarkedNames() {
    return !marked.isEmpty();
  }

  /** Whether a key that no schema declares may be a secret's name, misspelt. */
  public boolean resemblesSecret(String key) {
    String squashed = Spelling.squash(key);
    return marked.stream().anyMatch(name -> Spelling.similarity(squashed, name) >= NEAR);
  }

  /**
   * A place as a log may show it. The keys under a secret field are part of the secret.
   *
   * @param declared whether the last key is the schema's own, and so may stay
   */
  public String show(Location at, boolean declared) {
    StringBuilder shown = new StringBuilder();
    boolean inSecret = false;
    for (Location step : at.steps()) {
      String key = step.key();
      if (key == null) {
        shown.append("[]");
      } else {
        boolean kept = !inSecret || (declared && step.equals(at));
        shown.append(step.up().isRoot() ? "" : ".").append(kept ? Text.name(key) : "*");
        inSecret |= hides(key);
      }
    }
    return shown.toString();
  }

  /** This redaction with more names marked. */
  public Redaction plus(Collection<String> names) {
    return names.isEmpty()
        ? this
        : new Redaction(Stream.concat(marked.stream(), names.stream()).toList(), embeddedLimits);
  }

  /** This redaction with the names of another marked too. */
  public Redaction plus(Redaction other) {
    return marked.containsAll(other.marked) ? this : plus(other.marked);
  }

  public boolean hides(String key) {
    if (key.length() > LONGEST_NAME) {
      return true;
    }
    String squashed = Spelling.squash(key);
    return marked.contains(squashed)
        || squashed.endsWith("token")
        || SECRET_PARTS.stream().anyMatch(squashed::contains)
        || Spelling.words(key).stream().anyMatch(SECRET_WORDS::contains);
  }

  public boolean hides(Location location) {
    return location.steps().stream().anyMatch(step -> step.key() != null && hides(step.key()));
  }

  /** A copy with every secret masked, also inside JSON that was sent as a string. */
  public JsonNode apply(JsonNode value) {
    return apply(value, MAX_EMBEDDING);
  }

  /** The hash of what {@link #apply} returns, without making that copy. */
  public String hash(JsonNode value) {
    return JsonWriter.digest(value, each -> maskOwn(each, MAX_EMBEDDING));
  }

  private JsonNode apply(JsonNode value, int embedding) {
    JsonNode masked = maskOwn(value, embedding);
    if (masked.isObject()) {
      ObjectNode copy = Json.object();
      masked
          .properties()
          .forEach(field -> copy.set(field.getKey(), apply(field.getValue(), embedding)));
      return copy;
    }
    if (masked.isArray()) {
      ArrayNode copy = Json.array();
      masked.forEach(item -> copy.add(apply(item, embedding)));
      return copy;
    }
    return masked;
  }

  /** Masks a string, or an object's own fields but nothing inside the others. */
  private JsonNode maskOwn(JsonNode value, int embedding) {
    if (!(value instanceof ObjectNode object)) {
      return value.isTextual() && looksEncoded(value.textValue())
          ? embedded(value, embedding)
          : value;
    }
    // Headers and environment variables often come as {"name": ..., "value": ...}.
    boolean isSecretPair =
        object.has("value")
            && (hides(object.path("name").asText()) || hides(object.path("key").asText()));
    ObjectNode masked = null;
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (hides(field.getKey()) || (isSecretPair && field.getKey().equals("value"))) {
        masked = masked == null ? Json.object().setAll(object) : masked;
        masked.put(field.getKey(), MASK);
      }
    }
    return masked == null ? object : masked;
  }

  private JsonNode embedded(JsonNode text, int embedding) {
    if (embedding == 0) {
      return TextNode.valueOf(MASK);
    }
    try {
      JsonNode inner = JsonReader.read(text.textValue(), embeddedLimits);
      JsonNode masked = apply(inner, embedding - 1);
      return masked.equals(inner) ? text : TextNode.valueOf(Json.write(masked));
    } catch (JsonSyntaxException e) {
      return e.kind() == JsonSyntaxException.Kind.TOO_LARGE || namesSecret(text.textValue())
          ? TextNode.valueOf(MASK)
          : text;
    }
  }

  /** Broken JSON cannot be masked field by field, so a secret's name condemns all of it. */
  private boolean namesSecret(String text) {
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ':' && hides(text.substring(Math.max(start, i - LONGEST_NAME), i))) {
        return true;
      }
      start = c == ':' || c == ',' || c == '{' ? i + 1 : start;
    }
    return false;
  }

  private static boolean looksEncoded(String text) {
    String start = text.stripLeading();
    return start.startsWith("{") || start.startsWith("[") || start.startsWith("\"{");
  }
}
