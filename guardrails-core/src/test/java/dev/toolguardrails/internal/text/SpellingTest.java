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

  @Test
  void offersNothingWhereTwoAreAsNear() {
    assertThat(Spelling.nearest("path", List.of("old_path", "new_path"))).isEmpty();
  }
}
