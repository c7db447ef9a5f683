package dev.toolguardrails.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.hook.ToolCall;

/** A call from a file, with its id as the file has it: a string, a number or null. */
record RecordedCall(JsonNode id, ToolCall call) {}
