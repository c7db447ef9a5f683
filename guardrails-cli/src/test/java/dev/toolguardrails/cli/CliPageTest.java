package dev.toolguardrails.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Keeps the examples in docs/cli.md true. */
class CliPageTest {
  @Test
  void theRecordsGiveTheOutputShown() throws IOException {
    Run run = Run.of(firstBlock("json"), "check", "--pack", "native", "-");

    assertThat(run.out().replace("standard input", "calls.jsonl")).isEqualTo(firstBlock("text"));
  }

  private static String firstBlock(String language) throws IOException {
    String page = Files.readString(Path.of("../docs/cli.md"));
    int start = page.indexOf('\n', page.indexOf("```" + language)) + 1;
    return page.substring(start, page.indexOf("```", start));
  }
}
