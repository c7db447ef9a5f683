package dev.toolguardrails.mcp;

import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.json.TypeRef;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import java.io.IOException;
import java.util.function.UnaryOperator;

/**
 * Routes each call as the server decodes it. The SDK rejects an unknown name before any handler,
 * and its mapper is the one hook ahead of that which every kind of server and transport shares.
 */
record RoutingMapper(McpJsonMapper mapper, UnaryOperator<CallToolRequest> route)
    implements McpJsonMapper {
  @Override
  public <T> T convertValue(Object value, TypeRef<T> type) {
    return routed(mapper.convertValue(value, type));
  }

  @Override
  public <T> T convertValue(Object value, Class<T> type) {
    return routed(mapper.convertValue(value, type));
  }

  @Override
  public <T> T readValue(String content, Class<T> type) throws IOException {
    return mapper.readValue(content, type);
  }

  @Override
  public <T> T readValue(byte[] content, Class<T> type) throws IOException {
    return mapper.readValue(content, type);
  }

  @Override
  public <T> T readValue(String content, TypeRef<T> type) throws IOException {
    return mapper.readValue(content, type);
  }

  @Override
  public <T> T readValue(byte[] content, TypeRef<T> type) throws IOException {
    return mapper.readValue(content, type);
  }

  @Override
  public String writeValueAsString(Object value) throws IOException {
    return mapper.writeValueAsString(value);
  }

  @Override
  public byte[] writeValueAsBytes(Object value) throws IOException {
    return mapper.writeValueAsBytes(value);
  }

  @SuppressWarnings("unchecked") // The record is final, so T is it or a supertype.
  private <T> T routed(T value) {
    return value instanceof CallToolRequest request ? (T) route.apply(request) : value;
  }
}
