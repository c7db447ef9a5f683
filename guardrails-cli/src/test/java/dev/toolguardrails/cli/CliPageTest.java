package dev.toolguardrails.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.internal.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Keeps the examples in docs/cli.md true. */
class CliPageTest {
  @Test
  void theRecordsGiveTheOutputShown() throws IOException {
    Run run = Run.of(block("json", "arguments"), "check", "--pack", "native", "-");

    assertThat(run.out().replace("standard input", "calls.jsonl"))
        .isEqualTo(block("text", "Blocked"));
  }

  @Test
  void theRelaysEntryIsACommandLineThatItTakes() throws IOException {
    List<String> args =
        Json.strings(Json.parse(block("json", "mcpServers")).at("/mcpServers/files/args"));

    CommandLine.ParseResult parsed =
        new CommandLine(new RelayCommand(Streams.standard()))
            .parseArgs(args.stream().skip(1).toArray(String[]::new));

    assertThat(args.get(0)).isEqualTo(parsed.commandSpec().name());
    assertThat(parsed.matchedPositionalValue(0, List.<String>of())).startsWith("npx", "-y");
  }

  /** The first block in a language that has a word. */
  private static String block(String language, String word) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(Path.of("../docs/cli.md")))
        .results()
        .map(block -> block.group(1))
        .filter(text -> text.contains(word))
        .findFirst()
        .orElseThrow();
  }
}
