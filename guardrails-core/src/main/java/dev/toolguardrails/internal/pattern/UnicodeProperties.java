package dev.toolguardrails.internal.pattern;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** The sets that {@code \p{...}} can name, from the running JDK's Unicode data. */
final class UnicodeProperties {
  /** The names of each general category, at the index that {@link Character#getType} gives it. */
  private static final String[] CATEGORY_NAMES = {
    "Cn Unassigned",
    "Lu Uppercase_Letter",
    "Ll Lowercase_Letter",
    "Lt Titlecase_Letter",
    "Lm Modifier_Letter",
    "Lo Other_Letter",
    "Mn Nonspacing_Mark",
    "Me Enclosing_Mark",
    "Mc Spacing_Mark",
    "Nd Decimal_Number digit",
    "Nl Letter_Number",
    "No Other_Number",
    "Zs Space_Separator",
    "Zl Line_Separator",
    "Zp Paragraph_Separator",
    "Cc Control cntrl",
    "Cf Format",
    "",
    "Co Private_Use",
    "Cs Surrogate",
    "Pd Dash_Punctuation",
    "Ps Open_Punctuation",
    "Pe Close_Punctuation",
    "Pc Connector_Punctuation",
    "Po Other_Punctuation",
    "Sm Math_Symbol",
    "Sc Currency_Symbol",
    "Sk Modifier_Symbol",
    "So Other_Symbol",
    "Pi Initial_Punctuation",
    "Pf Final_Punctuation",
  };

  /** The names of each group of categories, and the short names of its members as a pattern. */
  private static final Map<String, String> CATEGORY_GROUPS =
      Map.of(
          "L Letter", "L.",
          "LC Cased_Letter", "L[ult]",
          "M Mark Combining_Mark", "M.",
          "N Number", "N.",
          "P Punctuation punct", "P.",
          "S Symbol", "S.",
          "Z Separator", "Z.",
          "C Other", "C.");

  private static final Map<String, IntPredicate> CATEGORIES = categories();

  private UnicodeProperties() {}

  /** Looks up what stands between the braces, such as {@code Lu} or {@code Script=Greek}. */
  static Optional<CharSet> named(String expression) {
    int equals = expression.indexOf('=');
    String value = expression.substring(equals + 1);
    Optional<IntPredicate> category = Optional.ofNullable(CATEGORIES.get(value));
    Optional<IntPredicate> property =
        switch (expression.substring(0, equals + 1)) {
          case "" -> category.or(() -> binary(value));
          case "General_Category=", "gc=" -> category;
          case "Script=", "sc=" -> script(value);
          default -> Optional.empty();
        };
    return property.map(CharSet::of);
  }

  private static Map<String, IntPredicate> categories() {
    Map<String, IntPredicate> categories = new HashMap<>();
    for (int type = 0; type < CATEGORY_NAMES.length; type++) {
      addCategory(categories, CATEGORY_NAMES[type], 1 << type);
    }
    CATEGORY_GROUPS.forEach(
        (names, members) -> {
          int types = 0;
          for (int type = 0; type < CATEGORY_NAMES.length; type++) {
            types |= CATEGORY_NAMES[type].matches(members + " .*") ? 1 << type : 0;
          }
          addCategory(categories, names, types);
        });
    categories.remove("");
    return categories;
  }

  private static void addCategory(Map<String, IntPredicate> categories, String names, int types) {
    for (String name : names.split(" ", -1)) {
      categories.put(name, c -> (types >>> Character.getType(c) & 1) != 0);
    }
  }

  private static Optional<IntPredicate> script(String name) {
    try {
      Character.UnicodeScript script = Character.UnicodeScript.forName(name);
      return Optional.of(c -> Character.UnicodeScript.of(c) == script);
    } catch (IllegalArgumentException unknown) {
      return Optional.empty();
    }
  }

  private static Optional<IntPredicate> binary(String name) {
    IntPredicate property =
        switch (name) {
          case "Any" -> c -> true;
          case "ASCII" -> c -> c < 0x80;
          case "ASCII_Hex_Digit", "AHex" -> c -> c < 0x80 && Character.digit(c, 16) >= 0;
          case "Hex_Digit", "Hex" ->
              c -> (c < 0x80 || isFullwidth(c)) && Character.digit(c, 16) >= 0;
          case "Alphabetic", "Alpha" -> Character::isAlphabetic;
          case "Assigned" -> Character::isDefined;
          case "Bidi_Mirrored", "Bidi_M" -> Character::isMirrored;
          case "Cased" -> UnicodeProperties::isCased;
          case "ID_Start", "IDS" -> UnicodeProperties::isIdStart;
          case "ID_Continue", "IDC" -> UnicodeProperties::isIdContinue;
          case "Ideographic", "Ideo" -> Character::isIdeographic;
          case "Join_Control", "Join_C" -> CharSet.ranges(0x200C, 0x200D)::contains;
          case "Lowercase", "Lower" -> Character::isLowerCase;
          case "Uppercase", "Upper" -> Character::isUpperCase;
          case "Regional_Indicator", "RI" -> CharSet.ranges(0x1F1E6, 0x1F1FF)::contains;
          case "White_Space", "space" -> UnicodeProperties::isWhiteSpace;
          default -> null;
        };
    return Optional.ofNullable(property);
  }

  private static boolean isFullwidth(int c) {
    return c >= 0xFF00 && c <= 0xFF5E;
  }

  private static boolean isCased(int c) {
    return Character.isLowerCase(c) || Character.isUpperCase(c) || Character.isTitleCase(c);
  }

  // The JDK adds U+2E2F and the ignorable characters to Unicode's identifier sets.
  private static boolean isIdStart(int c) {
    return Character.isUnicodeIdentifierStart(c) && c != 0x2E2F;
  }

  private static boolean isIdContinue(int c) {
    return Character.isUnicodeIdentifierPart(c)
        && !Character.isIdentifierIgnorable(c)
        && c != 0x2E2F;
  }

  private static boolean isWhiteSpace(int c) {
    return c == 0x85 || (c != 0xFEFF && CharSet.SPACE.contains(c));
  }
}
