package dev.toolguardrails.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.node.TextNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllowListChecksTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          workspace/      | workspace/a.txt                 | true
          workspace/      | ./workspace//a/./b/../c.txt     | true
          workspace/      | workspace                       | true
          workspace/      | workspace/..hidden/50%.txt      | true
          workspace/      | workspace/../etc/passwd         | false
          workspace/      | workspace/a/../../b             | false
          workspace/      | workspace-old/a                 | false
          workspace/      | Workspace/a                     | false
          workspace/      | /workspace/a                    | false
          workspace/      | ../workspace/a                  | false
          workspace/      | workspace/a\\..\\..\\b         | false
          workspace/      | workspace/%2e%2e/a              | false
          workspace/      | workspace/.. /a                 | false
          workspace/      | workspace/$HOME                 | false
          .               | a/b                             | true
          .               | ~/a                             | false
          .               | C:/a                            | false
          .               | file:///etc/passwd              | false
          .               | /etc/passwd                     | false
          /srv/data       | /srv/./data/a:b                 | true
          /srv/data       | /srv/data/../../etc             | false
          /srv/data       | srv/data/a                      | false
          C:\\Work        | c:/work\\a.txt                 | true
          C:\\Work        | C:\\Work\\..\\Windows         | false
          C:\\Work        | D:\\Work\\a                   | false
          C:\\Work        | C:Work\\a                      | false
          """)
  void pathUnder(String folder, String path, boolean passes) {
    assertThat(passes(FieldChecks.pathUnder(folder), path)).isEqualTo(passes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a@example.com                        | true
          A.B+c@EXAMPLE.COM                    | true
          Billing <a@example.com>              | true
          "Billing" <a@example.com>            | true
          a@example.com, b@eu.example.org      | true
          a@example.org                        | false
          a@mail.example.com                   | false
          a@notexample.com                     | false
          a@example.com.example.net            | false
          a@example.com, b@example.net         | false
          a@example.com;b@example.net          | false
          a@example.com b@example.net          | false
          a@example.com <b@example.net>        | false
          b@example.net <a@example.com>        | false
          b@example.net@example.com            | false
          b%example.net@example.com            | false
          "b@example.net"@example.com          | false
          a@exаmple.com                        | false
          example.com                          | false
          """)
  void emailIn(String text, boolean passes) {
    assertThat(passes(FieldChecks.emailIn("example.com", "*.example.org"), text)).isEqualTo(passes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          https://example.com/a?b=c#d            | true
          HTTP://Example.com.:8080               | true
          https://docs.example.org               | true
          https://example.com.example.net        | false
          https://example.com@example.net        | false
          https://example.net@example.com        | false
          https://example.net\\@example.com     | false
          https://example.net/example.com        | false
          https://example.net#.example.org       | false
          https://notexample.org                 | false
          file://example.com/etc/passwd          | false
          //example.com                          | false
          example.com                            | false
          """)
  void urlIn(String text, boolean passes) {
    assertThat(passes(FieldChecks.urlIn("example.com", "*.example.org"), text)).isEqualTo(passes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"git status", " git  status ", "ls", "ls -la 'my files' *.txt"})
  void commandInAdmits(String command) {
    assertThat(passes(FieldChecks.commandIn("git status", "ls *"), command)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git status --short",
        "git",
        "git statusx",
        "lsof",
        "/tmp/ls",
        "X=1 ls",
        "ls; rm a",
        "ls && rm a",
        "ls | sh",
        "ls > a",
        "ls `rm a`",
        "ls $(rm a)",
        "ls\nrm a",
        "ls &",
        "ls <(rm a)",
        "ls %X%",
        ""
      })
  void commandInRefuses(String command) {
    assertThat(passes(FieldChecks.commandIn("git status", "ls *"), command)).isFalse();
  }

  @Test
  void aLineBreakOrNulNeverPasses() {
    assertThat(passes(FieldChecks.emailIn("example.com"), "a@example.com\r\nBcc: b@example.net"))
        .isFalse();
    assertThat(passes(FieldChecks.pathUnder("a"), "a/b\0")).isFalse();
  }

  @Test
  void saysWhatWasExpected() {
    assertThat(FieldChecks.pathUnder("a", "b").expectation(TextNode.valueOf("c")))
        .contains("a path under \"a\" or \"b\"");
    assertThat(FieldChecks.commandIn("ls").expectation(TextNode.valueOf("ls; rm")))
        .contains("a plain form of the command \"ls\"");
  }

  @Test
  void refusesAnEntryThatCouldNotWork() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FieldChecks.pathUnder("~/work"))
        .withMessage(
            "\"~/work\" is no plain folder; write it without ~, variables or a leading ..");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FieldChecks.emailIn("@example.com"))
        .withMessage("\"@example.com\" is no domain such as example.com or *.example.com");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FieldChecks.commandIn("*"))
        .withMessage("\"*\" is no plain command such as \"git status\" or \"git log *\"");
  }

  private static boolean passes(FieldCheck check, String text) {
    return check.expectation(TextNode.valueOf(text)).isEmpty();
  }
}
