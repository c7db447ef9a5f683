package dev.toolguardrails.langchain4j;

import static java.util.Objects.requireNonNull;

import dev.langchain4j.model.chat.request.ChatRequest;
import dev.langchain4j.model.chat.response.ChatModelStreamingEvent;
import dev.langchain4j.model.chat.response.ChatResponse;
import dev.langchain4j.model.chat.response.CompleteResponse;
import dev.langchain4j.model.chat.response.CompleteToolCall;
import dev.langchain4j.model.chat.response.PartialToolCall;
import java.util.concurrent.Flow;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the turns of an exchange as one stream. Each subscriber gets an exchange of its own. A
 * turn is read at the model's pace, and buffered for a subscriber that is slower.
 */
final class GuardedPublisher implements Flow.Publisher<ChatModelStreamingEvent> {
  private final Exchange unused;
  private final Function<ChatRequest, Flow.Publisher<ChatModelStreamingEvent>> model;

  GuardedPublisher(
      Exchange unused, Function<ChatRequest, Flow.Publisher<ChatModelStreamingEvent>> model) {
    this.unused = unused;
    this.model = model;
  }

  @Override
  public void subscribe(Flow.Subscriber<? super ChatModelStreamingEvent> subscriber) {
    Outlet<ChatModelStreamingEvent> outlet = new Outlet<>(requireNonNull(subscriber, "subscriber"));
    outlet.open();
    ask(unused.copy(), outlet);
  }

  private void ask(Exchange exchange, Outlet<ChatModelStreamingEvent> outlet) {
    try {
      if (!outlet.isCancelled()) {
        model.apply(exchange.request()).subscribe(new Turn(exchange, outlet));
      }
    } catch (RuntimeException e) {
      outlet.fail(e);
    }
  }

  private final class Turn implements Flow.Subscriber<ChatModelStreamingEvent> {
    private final Exchange exchange;
    private final Outlet<ChatModelStreamingEvent> outlet;
    private final HeldCalls held = new HeldCalls();
    private @Nullable ChatResponse response;

    Turn(Exchange exchange, Outlet<ChatModelStreamingEvent> outlet) {
      this.exchange = exchange;
      this.outlet = outlet;
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
      outlet.feedFrom(subscription);
    }

    @Override
    public void onNext(ChatModelStreamingEvent event) {
      if (event instanceof PartialToolCall part) {
        held.hold(part);
      } else if (event instanceof CompleteToolCall) {
        held.holdComplete();
      } else if (event instanceof CompleteResponse complete) {
        response = complete.chatResponse();
      } else {
        outlet.emit(event);
      }
    }

    @Override
    public void onError(Throwable error) {
      outlet.fail(error);
    }

    @Override
    public void onComplete() {
      try {
        if (response == null || outlet.isCancelled()) {
          outlet.complete();
        } else {
          exchange.review(response).ifPresentOrElse(this::finish, () -> ask(exchange, outlet));
        }
      } catch (RuntimeException e) {
        outlet.fail(e);
      }
    }

    private void finish(ChatResponse passed) {
      held.release(passed.aiMessage(), outlet::emit, outlet::emit);
      outlet.emit(new CompleteResponse(passed));
      outlet.complete();
    }
  }
}
