package dev.toolguardrails.redis;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs numbered tasks on many threads that start together. */
final class Race {
  private static final int THREADS = 32;

  private Race() {}

  static <T> List<T> of(int tasks, IntFunction<T> task) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    CountDownLatch start = new CountDownLatch(1);
    try {
      List<Future<T>> futures =
          IntStream.range(0, tasks)
              .mapToObj(
                  i ->
                      threads.submit(
                          () -> {
                            start.await();
                            return task.apply(i);
                          }))
              .toList();
      start.countDown();
      List<T> results = new ArrayList<>();
      for (Future<T> future : futures) {
        results.add(future.get());
      }
      return results;
    } finally {
      threads.shutdownNow();
    }
  }
}
