package dev.toolguardrails.redis;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Waits for what another thread or process brings about. */
final class Eventually {
  private Eventually() {}

  /** Repeats the code until it no longer throws, for as long as a very busy machine may need. */
  static void holds(Runnable code) {
    long start = System.nanoTime();
    while (true) {
      try {
        code.run();
        return;
      } catch (RuntimeException | AssertionError e) {
        if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(90)) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      }
    }
  }
}
