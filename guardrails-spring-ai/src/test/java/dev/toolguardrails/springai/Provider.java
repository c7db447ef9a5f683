package dev.toolguardrails.springai;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.toolguardrails.internal.json.Json;
import dev.toolguardrails.springai.ScriptedServer.Call;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What each provider sends and takes over HTTP. A turn without calls is the text "done". */
enum Provider {
  OPENAI {
    @Override
    String reply(List<Call> calls, boolean stream) {
      String message =
          calls.isEmpty()
              ? "\"content\":\"done\""
              : "\"tool_calls\":["
                  + each(
                      calls,
                      (i, call) ->
                          """
                          {"index":%d,"id":"%s","type":"function",\
                          "function":{"name":%s,"arguments":%s}}"""
                              .formatted(
                                  i,
                                  call.id(),
                                  Json.write(call.name()),
                                  Json.write(call.arguments())))
                  + "]";
      String body =
          """
          {"id":"r","object":"chat.completion","created":1,"model":"m","choices":[{"index":0,\
          "finish_reason":"%s","%s":{"role":"assistant",%s}}]}"""
              .formatted(
                  calls.isEmpty() ? "stop" : "tool_calls", stream ? "delta" : "message", message);
      return stream ? "data: " + body + "\n\ndata: [DONE]\n\n" : body;
    }

    @Override
    Stream<JsonNode> results(JsonNode request) {
      return toolMessages(request);
    }
  },

  ANTHROPIC {
    private static final String MESSAGE =
        """
        {"id":"r","type":"message","role":"assistant","model":"m","content":[%s],\
        "stop_reason":%s,"usage":{"input_tokens":1,"output_tokens":1}}""";
    private static final String USE =
        "{\"type\":\"tool_use\",\"id\":\"%s\",\"name\":%s,\"input\":%s}";

    @Override
    String reply(List<Call> calls, boolean stream) {
      String reason = calls.isEmpty() ? "\"end_turn\"" : "\"tool_use\"";
      if (!stream) {
        String uses =
            each(
                calls,
                (i, call) -> USE.formatted(call.id(), Json.write(call.name()), call.arguments()));
        return MESSAGE.formatted(
            calls.isEmpty() ? "{\"type\":\"text\",\"text\":\"done\"}" : uses, reason);
      }
      StringBuilder events =
          new StringBuilder(event("message_start", ",\"message\":" + MESSAGE.formatted("", null)));
      if (calls.isEmpty()) {
        events.append(
            block(0, "{\"type\":\"text\",\"text\":\"\"}", "\"text_delta\",\"text\":\"done\""));
      }
      for (int i = 0; i < calls.size(); i++) {
        Call call = calls.get(i);
        events.append(
            block(
                i,
                USE.formatted(call.id(), Json.write(call.name()), "{}"),
                "\"input_json_delta\",\"partial_json\":" + Json.write(call.arguments())));
      }
      String end = ",\"delta\":{\"stop_reason\":" + reason + "},\"usage\":{\"output_tokens\":1}";
      return events + event("message_delta", end) + event("message_stop", "");
    }

    private String block(int index, String start, String delta) {
      String at = ",\"index\":" + index;
      return event("content_block_start", at + ",\"content_block\":" + start)
          + event("content_block_delta", at + ",\"delta\":{\"type\":" + delta + "}")
          + event("content_block_stop", at);
    }

    private String event(String type, String fields) {
      return "event: %s\ndata: {\"type\":\"%s\"%s}\n\n".formatted(type, type, fields);
    }

    @Override
    Stream<JsonNode> results(JsonNode request) {
      return Json.values(request.path("messages"))
          .flatMap(message -> Json.values(message.path("content")))
          .filter(block -> block.path("type").asText().equals("tool_result"))
          .map(block -> Json.parse(block.get("content").textValue()));
    }
  },

  OLLAMA {
    @Override
    String reply(List<Call> calls, boolean stream) {
      String functions =
          each(
              calls,
              (i, call) ->
                  "{\"function\":{\"name\":%s,\"arguments\":%s}}"
                      .formatted(Json.write(call.name()), call.arguments()));
      return """
          {"model":"m","created_at":"2026-01-01T00:00:00Z","done":true,"done_reason":"stop",\
          "message":{"role":"assistant","content":"%s","tool_calls":[%s]}}
          """
          .formatted(calls.isEmpty() ? "done" : "", functions);
    }

    @Override
    String streamType() {
      return "application/x-ndjson";
    }

    @Override
    Stream<JsonNode> results(JsonNode request) {
      return toolMessages(request);
    }
  },

  GEMINI {
    @Override
    String reply(List<Call> calls, boolean stream) {
      String parts =
          each(
              calls,
              (i, call) ->
                  "{\"functionCall\":{\"name\":%s,\"args\":%s}}"
                      .formatted(Json.write(call.name()), call.arguments()));
      String body =
          """
          {"modelVersion":"m","candidates":[{"index":0,"finishReason":"STOP",\
          "content":{"role":"model","parts":[%s]}}]}"""
              .formatted(calls.isEmpty() ? "{\"text\":\"done\"}" : parts);
      return stream ? "data: " + body + "\n\n" : body;
    }

    /** The client puts a result that is no object under "result". */
    @Override
    Stream<JsonNode> results(JsonNode request) {
      return request.findValues("functionResponse").stream()
          .map(result -> result.get("response"))
          .map(value -> value.size() == 1 && value.has("result") ? value.get("result") : value);
    }
  };

  abstract String reply(List<Call> calls, boolean stream);

  /** The tool results in a request, in order. */
  abstract Stream<JsonNode> results(JsonNode request);

  String streamType() {
    return "text/event-stream";
  }

  private static Stream<JsonNode> toolMessages(JsonNode request) {
    return Json.values(request.path("messages"))
        .filter(message -> message.path("role").asText().equals("tool"))
        .map(message -> Json.parse(message.get("content").textValue()));
  }

  private static String each(List<Call> calls, BiFunction<Integer, Call, String> json) {
    return IntStream.range(0, calls.size())
        .mapToObj(i -> json.apply(i, calls.get(i)))
        .collect(joining(","));
  }
}
