package dev.toolguardrails.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.toolguardrails.internal.json.Json;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatedAliasesTest {
  private final ObjectNode schema = Json.object();
  private final ObjectNode fields = schema.putObject("properties");

  private Map<String, String> aliases() {
    ToolDefinition.Builder tool = ToolDefinition.named("save");
    StatedAliases.addTo(tool, schema);
    return tool.build().aliases();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          The note. Also accepts 'memo' as an alias.                         | memo
          Also accepts 'memo', `body`, or "noteText" as aliases.             | memo body noteText
          This one also accepts 'memo' as an alias for consistency with PUT. | memo
          You can also use 'memo' as an alias for this parameter.            | memo
          Also accepts parameter aliases: 'memo' or 'body'.                  | memo body
          The lines to keep (also accepts 'memo' as parameter name).         | memo
          Also accepts 'memo' or 'body'.                                     | memo body
          Hint: 'memo' is also accepted as an alias for this field.          | memo
          Hint: note_text is also accepted as an alias for note.             | note_text
          Can also be provided as 'memo'.                                    | memo
          Alternative field names 'memo' or 'body' are also accepted.        | memo body
          Either note (or 'memo' as alias), or a file is needed.             | memo
          Can be specified as either 'note' or 'memo'.                       | memo
          Accepts both 'note' and 'memo' as parameter names.                 | memo
          """)
  void readsASecondName(String description, String names) {
    fields.putObject("note").put("description", description);

    assertThat(aliases()).containsOnlyKeys(names.split(" ")).containsValue("note");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Use 'inbox' as an alias for the first folder.",
        "You can also use 'mine' as an alias for the caller's folder.",
        "Also accepts 'me' as an alias.",
        "Also accepts 'daily'.",
        "Also accepts 'a/b'.",
        "Also accepts dates ('today') for convenience.",
        "Can be specified as either 'plain' or 'html'.",
        "Either file (or 'path' as alias), or this is needed.",
        "Hint: file_name is also accepted as an alias for file.",
        "Also accepts 'file' as an alias.",
        "Use 'note' as the parameter name (not 'id')."
      })
  void takesNoValueAndNoOtherFieldForOne(String description) {
    fields.putObject("file");
    fields.putObject("note").put("description", description).putArray("examples").add("daily");

    assertThat(aliases()).isEmpty();
  }

  @Test
  void leavesOutANameThatTwoFieldsClaim() {
    fields.putObject("page").put("description", "Also accepts 'id' or 'page_id' as aliases.");
    fields.putObject("block").put("description", "Also accepts 'id' as an alias.");

    assertThat(aliases()).isEqualTo(Map.of("page_id", "page"));
  }
}
