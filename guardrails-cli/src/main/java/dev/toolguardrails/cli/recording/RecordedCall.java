package dev.toolguardrails.cli.recording;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.ToolCall;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A call from a file.
 *
 * @param position the file and line, such as {@code calls.jsonl:3}
 * @param id as the file has it: a string, a number or null
 * @param time when it was made, if the file says
 */
public record RecordedCall(String position, JsonNode id, ToolCall call, @Nullable Instant time) {}
