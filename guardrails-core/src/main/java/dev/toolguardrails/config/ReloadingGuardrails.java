package dev.toolguardrails.config;

import static java.util.Objects.requireNonNull;

import dev.toolguardrails.Guardrails;
import dev.toolguardrails.hook.Decision;
import dev.toolguardrails.hook.PreToolUseHook;
import dev.toolguardrails.hook.ToolCall;
import dev.toolguardrails.internal.text.Require;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A guard that follows its configuration file, and the files which that names. Statistics, budgets
 * and other state carry over from one version to the next, and each call or batch is judged wholly
 * by one version. A file that is unreadable or wrong leaves the rules as they were, and so does an
 * {@link Error}, after which the next look tries again. Thread-safe.
 *
 * <p>A change is taken up once the files have stayed the same from one look to the next. To rule
 * out a writer that stalls halfway, replace the file by renaming, or end it with YAML's {@code ...}
 * line: once a version has had that line, no version without it is accepted.
 */
public final class ReloadingGuardrails
    implements PreToolUseHook, Supplier<Guardrails>, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReloadingGuardrails.class);

  private final Path file;
  private final Consumer<Guardrails.Builder> changes;
  private final ScheduledExecutorService watcher;
  private final Object lock = new Object();
  private volatile Generation current;
  private volatile @Nullable IOException failure;
  private Map<Path, Optional<String>> lastTried;
  private Map<Path, Optional<String>> lastSeen;

  /** Set after an error that is no fault of the files and may pass, such as a lack of memory. */
  private boolean tryAgain;

  private boolean closed;

  private ReloadingGuardrails(Builder builder) throws IOException {
    file = builder.file;
    changes = builder.changes;
    Sources sources = Sources.beside(file, Map.of());
    current =
        GuardrailsConfig.load(file, sources, config -> Generation.first(config, builder.changes));
    lastTried = sources.files();
    lastSeen = lastTried;
    watcher = Executors.newSingleThreadScheduledExecutor(ReloadingGuardrails::daemon);
  }

  /** Starts a guard for a file in the format of {@link GuardrailsConfig}. */
  public static Builder builder(Path file) {
    return new Builder(file);
  }

  @Override
  public Decision check(ToolCall call) {
    return get().check(call);
  }

  @Override
  public List<Decision> checkAll(List<ToolCall> calls) {
    return get().checkAll(calls);
  }

  @Override
  public Decision refusedByTool(ToolCall call, String reason) {
    return get().refusedByTool(call, reason);
  }

  /** The guard as it is now. Ask again for each use, and close this object, never the result. */
  @Override
  public Guardrails get() {
    return current.guard();
  }

  /**
   * Reads the files now, whether or not they have changed.
   *
   * @throws IOException naming the file, the line and what to change; the rules stay as they were
   * @throws IllegalStateException if this guard is closed
   */
  public void reload() throws IOException {
    synchronized (lock) {
      if (closed) {
        throw new IllegalStateException("the guard is closed");
      }
      load(Map.of());
    }
  }

  /** Why the latest version of the file is not in force; empty if it is. For a health check. */
  public Optional<IOException> failure() {
    return Optional.ofNullable(failure);
  }

  /** Stops watching, and closes the guard with its audit log and state store. */
  @Override
  public void close() {
    synchronized (lock) {
      if (!closed) {
        closed = true;
        watcher.shutdown();
        get().close();
      }
    }
  }

  /** Takes one look at the files. It throws nothing, since that would cancel all later looks. */
  void poll() {
    synchronized (lock) {
      IOException before = failure;
      try {
        look();
      } catch (Throwable e) {
        report(e, before);
      }
    }
  }

  private void look() throws IOException {
    Map<Path, Optional<String>> seen = Sources.snapshot(lastTried.keySet());
    boolean settled = seen.equals(lastSeen);
    lastSeen = seen;
    if (!closed && settled && (tryAgain || !seen.equals(lastTried))) {
      load(seen);
    }
  }

  private void report(Throwable cause, @Nullable IOException before) {
    try {
      String message = failed(cause).getMessage();
      if (!tryAgain || before == null || !Objects.equals(message, before.getMessage())) {
        LOG.error("Keeping the old rules: {}", message);
      }
    } catch (Error stillShort) {
      // The next look reports it, or succeeds.
      tryAgain = true;
    }
  }

  private void load(Map<Path, Optional<String>> known) throws IOException {
    Sources sources = Sources.beside(file, known);
    Generation previous = current;
    tryAgain = false;
    try {
      current = GuardrailsConfig.load(file, sources, config -> previous.next(config, changes));
    } catch (Throwable e) {
      throw failed(e);
    } finally {
      lastTried = sources.files();
    }
    failure = null;
    LOG.info("Reloaded {}", file);
    retire(previous.guard());
  }

  private IOException failed(Throwable cause) {
    tryAgain |= cause instanceof Error;
    IOException described =
        cause instanceof IOException known ? known : new IOException(file + ": " + cause, cause);
    failure = described;
    return described;
  }

  /**
   * Closes what the new version did not take over. A closed log still writes the records of calls
   * that the old version has under way.
   */
  private static void retire(Guardrails old) {
    try {
      old.close();
    } catch (RuntimeException e) {
      LOG.error("The replaced guard did not close cleanly: {}", e.getMessage());
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "guardrails-reload");
    thread.setDaemon(true);
    return thread;
  }

  /** Builds a {@link ReloadingGuardrails}. Not thread-safe. */
  public static final class Builder {
    private final Path file;
    private Consumer<Guardrails.Builder> changes = guard -> {};
    private @Nullable Duration pollInterval = Duration.ofSeconds(1);

    private Builder(Path file) {
      this.file = requireNonNull(file, "file");
    }

    /**
     * Adds to every version what only code can say. The change runs on each load, so create
     * listeners and stores outside it; a listener that the next version lacks is closed.
     */
    public Builder customize(Consumer<Guardrails.Builder> change) {
      changes = changes.andThen(requireNonNull(change, "change"));
      return this;
    }

    /** Sets the time between looks at the files, on a daemon thread; 1 second by default. */
    public Builder pollInterval(Duration interval) {
      pollInterval = Require.positive(interval, "pollInterval");
      return this;
    }

    /** Starts no thread: the files are read again only by {@link ReloadingGuardrails#reload()}. */
    public Builder manual() {
      pollInterval = null;
      return this;
    }

    /**
     * Reads the file and returns the guard.
     *
     * @throws IOException as {@link GuardrailsConfig#read} does
     */
    @SuppressWarnings("FutureReturnValueIgnored") // poll reports its own failures
    public ReloadingGuardrails build() throws IOException {
      ReloadingGuardrails guard = new ReloadingGuardrails(this);
      if (pollInterval != null) {
        long nanos = TimeUnit.NANOSECONDS.convert(pollInterval);
        guard.watcher.scheduleWithFixedDelay(guard::poll, nanos, nanos, TimeUnit.NANOSECONDS);
      }
      return guard;
    }
  }
}
