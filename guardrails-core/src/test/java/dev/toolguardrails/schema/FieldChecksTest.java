package dev.toolguardrails.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import org.junit.jupiter.api.Test;

class FieldChecksTest {
  @Test
  void aHexDigestHasExactlyItsLength() {
    FieldCheck check = FieldChecks.hexDigest(4);

    passes(check, "09af", "09AF");
    fails(check, "a hex digest of 4 characters", "09a", "09af0", "09ag", "09a\n", "０９ａｆ");
  }

  @Test
  void anAbsolutePathMayBeOfAnySystem() {
    FieldCheck check = FieldChecks.absolutePath();

    passes(check, "/", "/srv/a b", "C:\\a", "c:/a", "\\\\host\\share", "\\\\?\\C:\\a");
    fails(check, "an absolute path", "", "a/b", "~/a", "C:a", "\\a", "\\\\host", " /a", "/a\0");
  }

  @Test
  void aRelativePathCannotClimbOut() {
    FieldCheck check = FieldChecks.relativePath();
    String expected = "a relative path with no \"..\" segment";

    passes(check, ".", "./a", "a\\b", "a..b/..c/d..", "[...id].ts", "~$draft.docx", "資料/a");
    fails(check, expected, "..", "../a", "a/..", "a\\..\\b", "a/..\\b", "a/.. /b");
    fails(check, expected, "", " ", "/a", "\\a", "C:\\a", "C:a", "~", "~/a", "a\0");
  }

  @Test
  void wordsNeedALetterOrDigit() {
    FieldCheck check = FieldChecks.minWords(3);

    passes(check, "fixed 2 bugs", "a\tb\u00a0c", "修复了", "バグ修正", "แก้ไขแล้ว", "修复 login bug");
    fails(check, "at least 3 words", "", "well-known don't", "done - ok !", "修复", "버그 수정");
  }

  @Test
  void sentencesEndAtStopsButNotInsideNames() {
    FieldCheck check = FieldChecks.minSentences(2);

    passes(check, "It ran. It passed", "\"Why?\" Nobody knew.", "- a\n- b", "好了。通过了。", "好了!通过了");
    fails(check, "at least 2 sentences", "", "Set 3.14 in pom.xml.", "Done... !", "好了，通过了。");
  }

  @Test
  void containsAnyLooksForWholeWordsInAnyCase() {
    FieldCheck check = FieldChecks.containsAny("test", "C++", "测试");

    passes(check, "TEST", "a unit-test.", "latest test", "in c++17", "已测试完毕", "运行test了");
    fails(
        check,
        "text that contains one of \"test\", \"C++\", \"测试\"",
        "",
        "latest",
        "testé",
        "abc++");
    fails(FieldChecks.containsAny("why"), "text that contains \"why\"", "because");
  }

  @Test
  void fillerCountsOnlyStandingAlone() {
    FieldCheck check = FieldChecks.noFiller();

    passes(check, "Fixed the mastodon feed", "método", "Updated todo.md", "the todo-list app");
    passes(check, "renamed todo_items", "Replaced the placeholders", "Still to do: nothing");
    fails(check, "finished text without the filler \"todo\"", "TODO", "// ToDo: a", "这是TODO项");
    fails(check, "finished text without the filler \"tbd\"", "Date is TBD.", "[tbd]", "a...tbd");
    fails(check, "finished text without the filler \"lorem ipsum\"", "Lorem ipsum dolor");
  }

  @Test
  void ownFillerWordsReplaceTheUsualOnes() {
    FieldCheck check = FieldChecks.noFiller("pendiente", "待定");

    passes(check, "Todo funciona");
    fails(check, "finished text without the filler \"待定\"", "时间待定。");
  }

  @Test
  void aValueThatIsNoStringFailsEveryCheck() {
    assertThat(
            List.of(
                FieldChecks.hexDigest(1),
                FieldChecks.absolutePath(),
                FieldChecks.relativePath(),
                FieldChecks.minWords(1),
                FieldChecks.minSentences(1),
                FieldChecks.containsAny("1"),
                FieldChecks.noFiller()))
        .allMatch(check -> check.expectation(IntNode.valueOf(1)).isPresent());
  }

  @Test
  void senselessSettingsFailAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FieldChecks.minWords(0))
        .withMessage("count must be at least 1, but is 0");
    assertThatIllegalArgumentException()
        .isThrownBy(FieldChecks::containsAny)
        .withMessage("words must not be empty");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FieldChecks.noFiller(" "))
        .withMessage("a word must not be blank");
  }

  private static void passes(FieldCheck check, String... texts) {
    for (String text : texts) {
      assertThat(check.expectation(TextNode.valueOf(text))).as(text).isEmpty();
    }
  }

  private static void fails(FieldCheck check, String expectation, String... texts) {
    for (String text : texts) {
      assertThat(check.expectation(TextNode.valueOf(text))).as(text).contains(expectation);
    }
  }
}
