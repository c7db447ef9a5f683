package dev.toolguardrails.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.toolguardrails.execute.ToolOutput;
import dev.toolguardrails.internal.json.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultTextTest {
  private static final String DATA = "QUJD".repeat(100_000);
  private static final String IMAGE =
      "{'type':'image','mimeType':'image/png','data':'" + DATA + "'}";

  private static ToolOutput output(String result) {
    return Payloads.output(Json.parse(result.replace('\'', '"')));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type':'image','mimeType':'image/png','data':'AA=='}                | [image: image/png, 1 byte]
          {'type':'audio','mimeType':'audio/wav','data':'AAAA'}                | [audio: audio/wav, 3 bytes]
          {'type':'resource_link','name':'Log','uri':'file:///a','size':2400}  | [link: Log, file:///a, 2 kB]
          {'type':'resource','resource':{'uri':'file:///a.gz','blob':'AAA='}}  | [resource: file:///a.gz, 2 bytes]
          {'type':'resource_link','name':'Two\\nlines'}                       | [link: Two lines]
          {'type':'hologram'}                                                  | [hologram]
          """)
  void givesOneLineForAnAttachment(String block, String line) {
    ToolOutput output = output("{'content':[" + block + "]}");

    assertThat(output.text()).isEqualTo(line);
    assertThat(output.attachments()).hasSize(1);
  }

  @Test
  void keepsTheOrderOfTheBlocks() {
    assertThat(
            output(
                    "{'content':[{'type':'text','text':'Before'},"
                        + IMAGE
                        + ",{'type':'text','text':'After'}]}")
                .text())
        .isEqualTo("Before\n[image: image/png, 300 kB]\nAfter");
  }

  @Test
  void leavesOutTheCopyOfAnAttachmentInTheStructuredResult() {
    ToolOutput output =
        output("{'content':[" + IMAGE + "],'structuredContent':{'width':9,'data':'" + DATA + "'}}");

    assertThat(output.text())
        .isEqualTo("{\"width\":9,\"data\":\"[attached]\"}\n[image: image/png, 300 kB]");
    assertThat(output.json().orElseThrow().get("data").asText()).isEqualTo(DATA);
    assertThat(output.attachments().get(0).get("data").asText()).isEqualTo(DATA);
  }

  @Test
  void clipsALinkThatHoldsItsData() {
    assertThat(output("{'content':[{'type':'resource_link','uri':'data:," + DATA + "'}]}").text())
        .hasSizeLessThan(250);
  }
}
