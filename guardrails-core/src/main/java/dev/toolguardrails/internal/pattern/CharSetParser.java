package dev.toolguardrails.internal.pattern;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a pattern that stand for one character: classes and escapes. */
final class CharSetParser {
  private final Cursor in;

  CharSetParser(Cursor in) {
    this.in = in;
  }

  /** Reads a class whose opening bracket has been taken. */
  CharSet bracketClass() {
    boolean negated = in.take("^");
    List<CharSet> members = new ArrayList<>();
    while (!in.take("]")) {
      if (in.atEnd()) {
        throw in.error("missing ]");
      }
      addMembers(members);
    }
    CharSet union = CharSet.union(members);
    return negated ? union.negate() : union;
  }

  /** Reads an escape whose backslash has been taken. */
  CharSet escape() {
    CharSet set = setEscape();
    return set != null ? set : CharSet.of(characterEscape());
  }

  private void addMembers(List<CharSet> members) {
    Member first = member();
    if (in.sees("-]") || !in.take("-")) {
      members.add(first.set());
      return;
    }
    Member last = member();
    if (first.isSet() || last.isSet()) {
      members.addAll(List.of(first.set(), CharSet.of('-'), last.set()));
    } else if (first.codePoint() <= last.codePoint()) {
      members.add(CharSet.ranges(first.codePoint(), last.codePoint()));
    } else {
      throw in.error("range out of order");
    }
  }

  private Member member() {
    if (!in.take("\\")) {
      return Member.of(in.next());
    }
    if (in.take("b")) {
      return Member.of('\b');
    }
    CharSet set = setEscape();
    return set != null ? new Member(set, -1) : Member.of(characterEscape());
  }

  private @Nullable CharSet setEscape() {
    int start = in.position();
    int letter = in.next();
    CharSet set =
        switch (letter) {
          case 'd', 'D' -> CharSet.DIGIT;
          case 's', 'S' -> CharSet.SPACE;
          case 'w', 'W' -> CharSet.WORD;
          case 'p', 'P' -> property();
          default -> null;
        };
    if (set == null) {
      in.moveTo(start);
      return null;
    }
    return Character.isUpperCase(letter) ? set.negate() : set;
  }

  private CharSet property() {
    if (!in.take("{")) {
      throw in.error("missing {");
    }
    return UnicodeProperties.named(in.takeUntil('}'))
        .orElseThrow(() -> in.error("unknown or unsupported Unicode property"));
  }

  private int characterEscape() {
    int octal = in.takeNumber(8, in.peek() <= '3' ? 3 : 2);
    if (octal >= 0) {
      return octal;
    }
    int escaped = in.next();
    return switch (escaped) {
      case 'f' -> '\f';
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'v' -> 0x0B;
      case 'c' -> controlEscape();
      case 'x' -> hex(2);
      case 'u' -> unicodeEscape();
      default -> {
        if (escaped < 0x80 && Character.isLetterOrDigit(escaped)) {
          throw in.error("unknown escape \\" + (char) escaped);
        }
        yield escaped;
      }
    };
  }

  private int controlEscape() {
    int letter = in.next();
    if (letter >= 0x80 || !Character.isLetter(letter)) {
      throw in.error("\\c needs a letter");
    }
    return letter % 32;
  }

  /** Reads what follows the backslash and the u of a Unicode escape. */
  int unicodeEscape() {
    if (in.take("{")) {
      int codePoint = in.takeNumber(16);
      if (!Character.isValidCodePoint(codePoint) || !in.take("}")) {
        throw in.error("invalid code point");
      }
      return codePoint;
    }
    char first = (char) hex(4);
    int afterFirst = in.position();
    if (Character.isHighSurrogate(first) && in.take("\\u")) {
      char second = (char) in.takeNumber(16, 4);
      if (Character.isLowSurrogate(second)) {
        return Character.toCodePoint(first, second);
      }
    }
    in.moveTo(afterFirst);
    return first;
  }

  private int hex(int digits) {
    int start = in.position();
    int value = in.takeNumber(16, digits);
    if (in.position() - start < digits) {
      throw in.error("expected " + digits + " hex digits");
    }
    return value;
  }

  /** An item in brackets: one code point, which can bound a range, or a set such as {@code \d}. */
  private record Member(CharSet set, int codePoint) {
    static Member of(int codePoint) {
      return new Member(CharSet.of(codePoint), codePoint);
    }

    boolean isSet() {
      return codePoint < 0;
    }
  }
}
