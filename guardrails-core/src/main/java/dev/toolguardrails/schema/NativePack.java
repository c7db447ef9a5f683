package dev.toolguardrails.schema;

import java.util.List;

/** Rules for the file tools that most coding agents have. */
final class NativePack {
  static final String NAME = "native";

  private static final int SHORTEST_CONTENT = 11;

  private NativePack() {}

  static ToolPack create() {
    return ToolPack.of(
            NAME,
            List.of(
                strings("write", "file_path", "content")
                    .minLength("content", SHORTEST_CONTENT)
                    .build(),
                strings("read", "file_path").build(),
                strings("edit", "file_path", "old_string", "new_string")
                    .allowEmpty("old_string", "new_string")
                    .build(),
                strings("list_directory", "path").build(),
                strings("write_local_file", "path", "content")
                    .minLength("content", SHORTEST_CONTENT)
                    .build(),
                strings("read_local_file", "path").build()),
            List.of(
                Deprecation.of("write_local_file", "write").renaming("path", "file_path"),
                Deprecation.of("read_local_file", "read").renaming("path", "file_path")))
        .withContracts(List.of(read("read"), read("list_directory"), read("read_local_file")));
  }

  private static ToolContract read(String tool) {
    return ToolContract.named(tool).risk(Risk.READ).build();
  }

  private static ToolSchema.Builder strings(String tool, String... fields) {
    ToolSchema.Builder rule = ToolSchema.named(tool).required(fields);
    for (String field : fields) {
      rule.type(field, JsonType.STRING);
    }
    return rule;
  }
}
