package dev.toolguardrails.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingTest {
  @ParameterizedTest
  @CsvSource({
    "pasword, password",
    "filePath, file_path",
    "path, file_path",
    "recipeint, recipient",
    "descendng, descending"
  })
  void findsWhatWasMeant(String written, String meant) {
    assertThat(Spelling.nearest(written, List.of(meant, "other"))).contains(meant);
  }

  @ParameterizedTest
  @CsvSource({
    "no_delete, delete",
    "not lock, lock",
    "inactive, active",
    "install, uninstall",
    "exclude, include",
    "descending, ascending",
    "priceMin, price_max",
    "decrypt, encrypt",
    "is_not_public, is_public"
  })
  void neverOffersTheOpposite(String written, String opposite) {
    assertThat(Spelling.nearest(written, List.of(opposite))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "sned, send, true",
    "bok, book, true",
    "wheathr, weather, false",
    "weathor, weather, true",
    "tempratur, temperature, true",
    "mail, email, true",
    "sync, async, false",
    "card, cart, false",
    "getvalue, setvalue, false",
    "address1, address2, false",
    "increment, decrement, false",
    "ls, lsp, false"
  })
  void tellsATypoFromAnotherWord(String written, String meant, boolean typo) {
    assertThat(Spelling.isTypo(written, meant)).isEqualTo(typo);
  }

  @Test
  void offersNothingWhereTwoAreAsNear() {
    assertThat(Spelling.nearest("path", List.of("old_path", "new_path"))).isEmpty();
  }
}
