package dev.toolguardrails.langchain4j;

import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a subscriber, as it asks, from one source after another. The JDK's publisher keeps to the
 * demand; this class stands between it and the subscriber to tell the source of a cancellation.
 */
final class Outlet<T> implements Flow.Subscriber<T> {
  private final SubmissionPublisher<T> buffer =
      new SubmissionPublisher<>(Runnable::run, Integer.MAX_VALUE);
  private final Flow.Subscriber<? super T> subscriber;
  private volatile Flow.@Nullable Subscription source;
  private volatile boolean cancelled;

  Outlet(Flow.Subscriber<? super T> subscriber) {
    this.subscriber = subscriber;
  }

  void open() {
    buffer.subscribe(this);
  }

  void feedFrom(Flow.Subscription next) {
    source = next;
    if (cancelled) {
      next.cancel();
    } else {
      next.request(Long.MAX_VALUE);
    }
  }

  void emit(T item) {
    buffer.submit(item);
  }

  void complete() {
    buffer.close();
  }

  void fail(Throwable error) {
    buffer.closeExceptionally(error);
  }

  boolean isCancelled() {
    return cancelled;
  }

  @Override
  public void onSubscribe(Flow.Subscription buffered) {
    subscriber.onSubscribe(
        new Flow.Subscription() {
          @Override
          public void request(long items) {
            buffered.request(items);
          }

          @Override
          public void cancel() {
            buffered.cancel();
            cancelSource();
          }
        });
  }

  @Override
  public void onNext(T item) {
    subscriber.onNext(item);
  }

  @Override
  public void onError(Throwable error) {
    cancelSource();
    subscriber.onError(error);
  }

  @Override
  public void onComplete() {
    subscriber.onComplete();
  }

  private void cancelSource() {
    cancelled = true;
    Flow.Subscription current = source;
    if (current != null) {
      current.cancel();
    }
  }
}
