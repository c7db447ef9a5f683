package dev.toolguardrails.audit;

import static dev.toolguardrails.audit.Events.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.toolguardrails.hook.Outcome;
import dev.toolguardrails.hook.Violation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuditReaderTest {
  private static final Path SAMPLE = Path.of("src/test/resources/audit/version-1.jsonl");
  private static final List<String> IDS = List.of("c1", "c2", "c2", "c2", "c3");

  @TempDir Path folder;

  @Test
  void readsTheApprovalsOfVersion1() throws IOException {
    assertThat(read(SAMPLE.resolveSibling("version-1-approvals.jsonl")).events())
        .extracting(event -> event.type() + " " + event.approvals().get(0).substring(0, 4))
        .containsExactly(
            "POLICY_DENIED 1441",
            "APPROVAL_GRANTED 1441",
            "POLICY_DENIED 0632",
            "APPROVAL_REJECTED 0632");
  }

  @Test
  void readsVersion1() throws IOException {
    Events.Contents sample = read(SAMPLE);
    assertThat(sample.callIds()).isEqualTo(IDS);
    assertThat(sample.lost()).isEqualTo(7);
    assertThat(sample.skipped()).isZero();
    assertThat(sample.events().get(0))
        .usingRecursiveComparison()
        .isEqualTo(
            Events.checked("manage_task", Outcome.RETRY)
                .callId("c1")
                .runId("r1")
                .agentId("planner")
                .traceId("t1")
                .action("update")
                .escalated(true)
                .codes(
                    List.of(Violation.Code.MISSING_REQUIRED_FIELD, Violation.Code.UNKNOWN_FIELDS))
                .fields(List.of("work_notes", "größe"))
                .missingFields(List.of("work_notes"))
                .duration(Duration.ofNanos(41_000))
                .argumentsHash("ab12")
                .build());
  }

  @Test
  void writesVersion1AsItReadsIt() throws IOException {
    assertThat(read(SAMPLE).events().stream().map(AuditFormat::write))
        .containsExactlyElementsOf(Files.readAllLines(SAMPLE).subList(0, IDS.size()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsEveryEncodingAndLineEnd(String charset) throws IOException {
    for (String start : List.of("", "\uFEFF")) {
      for (String end : List.of("\n", "\r\n", "\r", "\n \n")) {
        String text = start + Files.readString(SAMPLE).replace("\n", end);
        assertThat(read(write(text.getBytes(Charset.forName(charset)))))
            .usingRecursiveComparison()
            .isEqualTo(read(SAMPLE));
      }
    }
  }

  @Test
  void readsAGzippedLog() throws IOException {
    Path file = folder.resolve("audit.1.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      Files.copy(SAMPLE, out);
    }
    assertThat(read(file).callIds()).isEqualTo(IDS);
  }

  @Test
  void readsJoinedGzipFilesFromAPipe() throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      Files.copy(SAMPLE, out);
    }
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream(member.toByteArray()),
            new ByteArrayInputStream(member.toByteArray())) {
          @Override
          public int available() throws IOException {
            throw new IOException("Illegal seek");
          }
        };
    int events = 0;
    try (AuditReader reader = AuditReader.open(pipe, "pipe")) {
      while (reader.next().isPresent()) {
        events++;
      }
    }
    assertThat(events).isEqualTo(2 * IDS.size());
  }

  @Test
  void aLineTornAtAnyByteSpoilsOnlyItself() throws IOException {
    byte[] sample = Files.readAllBytes(SAMPLE);
    int firstLine = Files.readAllLines(SAMPLE).get(0).getBytes(UTF_8).length;
    for (int cut = 1; cut < firstLine; cut++) {
      byte[] torn = Arrays.copyOf(sample, cut + 1 + sample.length);
      torn[cut] = '\n';
      System.arraycopy(sample, 0, torn, cut + 1, sample.length);
      Events.Contents contents = read(write(torn));
      assertThat(contents.callIds()).isEqualTo(IDS);
      assertThat(contents.skipped()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ZEROS | it is not UTF-8 or UTF-16 text, or is too long
          [] | it is not a JSON object
          {"name":"send_email"} | "version" is missing or not a number
          {"version":1,"type":"note"} | unknown type note
          {"version":1,"type":"policy_denied","tool":"a"} | "time" is missing
          {"version":1,"type":"policy_denied","time":"noon"} | "time" is not an ISO 8601 instant
          """)
  void skipsWhatIsNoRecordAndSaysWhy(String text, String cause) throws IOException {
    String line = text.replace("ZEROS", "\0".repeat(6));
    Events.Contents contents =
        read(write((line + "\r\n" + Files.readString(SAMPLE) + line).getBytes(UTF_8)));
    assertThat(contents.callIds()).isEqualTo(IDS);
    assertThat(contents.skipped()).isEqualTo(2);
    assertThat(contents.firstSkipped()).isEqualTo("line 1: " + cause);
  }

  @Test
  void neverTurnsBytesThatAreNotTextIntoOtherText() throws IOException {
    byte[] latin = Files.readString(SAMPLE).getBytes(Charset.forName("ISO-8859-1"));
    assertThat(read(write(latin)).callIds()).isEqualTo(IDS.subList(1, IDS.size()));
  }

  @Test
  void holdsNoMoreOfALineThanTheLimit() throws IOException {
    try (Lines lines = new Lines(new ByteArrayInputStream("123456\n12345".getBytes(UTF_8)), 5)) {
      assertThat(Arrays.asList(lines.next(), lines.next(), lines.next()))
          .containsExactly("\0", "12345", null);
    }
  }

  @Test
  void namesTheFileAndTheCause() throws IOException {
    Path later = write("\r\n{\"version\":2}".getBytes(UTF_8));
    assertThatThrownBy(() -> read(later))
        .hasMessage(
            later
                + ":2: the record is of version 2, but this release reads version 1; upgrade to read it");
    assertThatThrownBy(() -> read(folder.resolve("none")))
        .hasMessage(folder.resolve("none") + ": no such file");
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("audit.jsonl"), bytes);
  }
}
