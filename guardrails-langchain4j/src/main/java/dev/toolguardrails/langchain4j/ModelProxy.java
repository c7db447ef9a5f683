package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNullElse;

import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.StreamingChatResponseHandler;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Stands between a guarded service and its model. A request transformer would miss the requests
 * that an output guardrail sends, and a proxy forwards whatever methods the interface has.
 */
final class ModelProxy {
  private ModelProxy() {}

  /** The model, with each request's history sanitized. */
  static <M> M of(Class<M> type, M model) {
    return proxy(
        type,
        (proxy, method, arguments) -> {
          for (int i = 0; arguments != null && i < arguments.length; i++) {
            if (arguments[i] instanceof ChatRequest request) {
              arguments[i] = History.sanitize(request);
            } else if (arguments[i] instanceof StreamingChatResponseHandler handler) {
              arguments[i] = reportingStop(handler);
            }
          }
          return forward(model, method, arguments);
        });
  }

  /** A stop is thrown on the model's thread; unless the model caught it, the stream would hang. */
  private static StreamingChatResponseHandler reportingStop(StreamingChatResponseHandler handler) {
    return proxy(
        StreamingChatResponseHandler.class,
        (proxy, method, arguments) -> {
          try {
            return forward(handler, method, arguments);
          } catch (ToolLoopException stop) {
            handler.onError(stop);
            return null;
          }
        });
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  private static @Nullable Object forward(
      Object target, Method method, Object @Nullable [] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw requireNonNullElse(e.getCause(), e);
    }
  }
}
