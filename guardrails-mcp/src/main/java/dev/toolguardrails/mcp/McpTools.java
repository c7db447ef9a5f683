package dev.toolguardrails.mcp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.toolguardrails.execute.GuardedExecutor;
import dev.toolguardrails.execute.ToolInvocation;
import dev.toolguardrails.execute.ToolOutput;
import dev.toolguardrails.execute.ToolSource;
import dev.toolguardrails.internal.text.Glob;
import dev.toolguardrails.internal.text.Require;
import dev.toolguardrails.internal.text.Text;
import dev.toolguardrails.schema.ToolSet;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.json.McpJsonMapper;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.scheduler.Schedulers;

/**
 * The tools of one MCP server, with their full schemas, for a {@link GuardedExecutor}. Thread-safe.
 *
 * <p>If the server dies, the calls under way fail at once, and the next call connects again, which
 * for a command starts it again. Close it to end the session and the process.
 */
public final class McpTools implements ToolSource, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(McpTools.class);

  private final String label;
  private final Listing listing;
  private final Connection connection;
  private final long refreshNanos;
  private final AtomicBoolean changed = new AtomicBoolean();
  private final AtomicBoolean renewing = new AtomicBoolean();
  private volatile ToolSet tools = ToolSet.of();
  private volatile long listedAt;

  private McpTools(Builder builder, Callable<Transport> transports) {
    label = "MCP server " + builder.server;
    listing =
        new Listing(
            builder.server,
            builder.prefixed ? "mcp__" + builder.server + "__" : "",
            List.copyOf(builder.allowed));
    connection = new Connection(transports, builder.timeout, () -> changed.set(true));
    refreshNanos = TimeUnit.NANOSECONDS.convert(builder.refreshEvery);
  }

  /**
   * Starts on a server that runs as a child process. It shares this one's standard error, and of
   * the environment gets only basics such as {@code PATH} and {@code HOME}.
   *
   * @param server your name for it, which the policy goes by: letters, digits, {@code _.-}
   */
  public static Builder stdio(String server, String... command) {
    Require.that(command.length > 0, "the command must not be empty");
    return new Builder(server, List.of(command), null);
  }

  /**
   * Starts on a streamable HTTP server, at an address such as {@code https://example.com/mcp}.
   *
   * @param server your name for it, which the policy goes by: letters, digits, {@code _.-}
   */
  public static Builder http(String server, URI address) {
    return new Builder(server, List.of(), new HttpEndpoint(address, Map.of(), null));
  }

  /**
   * The allowed tools. If the server has said that they changed, the first caller lists them again;
   * a list that is merely old is renewed in the background. If listing fails, the last list stands.
   */
  @Override
  public ToolSet tools() {
    // A dead server is left to its own next call, since every call of the executor asks here.
    if (!connection.isOpen()) {
      return tools;
    }

    if (changed.getAndSet(false)) {
      refreshOrKeep();
    } else if (System.nanoTime() - listedAt > refreshNanos && renewing.compareAndSet(false, true)) {
      Schedulers.boundedElastic()
          .schedule(
              () -> {
                refreshOrKeep();
                renewing.set(false);
              });
    }
    return tools;
  }

  /**
   * Lists the tools again now, connecting first if need be.
   *
   * @throws IOException naming the server and the cause
   */
  public synchronized void refresh() throws IOException {
    try {
      tools =
          inSession(
              session -> {
                changed.set(false);
                return listing.read(session);
              });
    } catch (ExecutionException e) {
      throw new IOException(label + ": " + Failures.reason(e), e.getCause());
    } catch (InterruptedException e) {
      changed.set(true);
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(label + ": interrupted");
    } finally {
      listedAt = System.nanoTime();
    }
  }

  @Override
  public ToolOutput run(ToolInvocation invocation) throws InterruptedException {
    Map<String, Object> params =
        Map.of(
            "name",
            listing.remoteName(invocation.call().name()),
            "arguments",
            requireNonNull(Payloads.plain(invocation.arguments())),
            "_meta",
            Correlation.toMeta(invocation));
    // The executor's time-out comes first; this one is for an executor whose threads have none.
    Duration limit = invocation.timeout().plusSeconds(5);
    try {
      return Payloads.output(
          inSession(session -> session.request(McpSchema.METHOD_TOOLS_CALL, params, limit)));
    } catch (ExecutionException e) {
      throw Failures.ofCall(label, requireNonNull(e.getCause()));
    }
  }

  /** True, since servers refuse a null that their schema does not allow. */
  @Override
  public boolean dropsAbsentNulls() {
    return true;
  }

  /** Ends the session, and the process of a command. Calls under way fail. */
  @Override
  public void close() {
    connection.close();
  }

  @Override
  public String toString() {
    return "McpTools[" + listing.server() + "]";
  }

  private void refreshOrKeep() {
    try {
      refresh();
    } catch (IOException | RuntimeException e) {
      LOG.warn("{}; the last list of tools stands", e.getMessage());
    }
  }

  private interface Work<T> {
    T in(Session session) throws ExecutionException, InterruptedException;
  }

  /** A server that has forgotten the session did nothing with the request, so it is sent again. */
  private <T> T inSession(Work<T> work) throws ExecutionException, InterruptedException {
    try {
      return work.in(connection.session());
    } catch (Session.ForgottenException e) {
      return work.in(connection.session());
    }
  }

  /** Connects an {@link McpTools}. Not thread-safe. */
  public static final class Builder {
    private final String server;
    private final List<String> command;
    private final Map<String, String> environment = new HashMap<>();
    private final List<Glob> allowed = new ArrayList<>();
    private @Nullable HttpEndpoint endpoint;
    private @Nullable Path directory;
    private @Nullable McpJsonMapper mapper;
    private boolean prefixed;
    private Duration timeout = Duration.ofSeconds(30);
    private Duration refreshEvery = Duration.ofMinutes(5);

    private Builder(String server, List<String> command, @Nullable HttpEndpoint endpoint) {
      Require.that(
          server.matches("[\\w.-]+") && !server.contains("__"),
          "a server's name must be letters, digits and _.- with no double underscore, but is "
              + Text.name(server));
      this.server = server;
      this.command = command;
      this.endpoint = endpoint;
    }

    /** Offers the tools whose own names match these globs, {@code *} for all; by default none. */
    public Builder allow(String... globs) {
      Stream.of(globs).map(Glob::new).forEach(allowed::add);
      return this;
    }

    /**
     * Offers each tool as {@code mcp__server__name}, so that servers cannot clash; off by default.
     */
    public Builder prefixNames() {
      prefixed = true;
      return this;
    }

    /**
     * Sends the token in an environment variable with each HTTP request.
     *
     * @throws IllegalArgumentException if it is not set, or would cross a network unencrypted
     */
    public Builder bearerTokenFromEnvironment(String variable) {
      String token = fromEnvironment(variable);
      Require.that(
          HttpEndpoint.TOKEN.matcher(token).matches(),
          "the environment variable " + variable + " must be printable ASCII without spaces");
      return bearerToken(() -> token);
    }

    /**
     * Asks a thread-safe supplier for the token of each HTTP request, for tokens that expire.
     *
     * @throws IllegalArgumentException if it would cross a network unencrypted
     */
    public Builder bearerToken(Supplier<String> token) {
      endpoint = endpointFor("a bearer token").withToken(requireNonNull(token, "token"));
      return this;
    }

    /**
     * Sends a header with each HTTP request. One that is named like a credential, such as {@code
     * x-api-key}, is sent only over HTTPS or to this machine, and its value is in no message.
     *
     * @throws IllegalArgumentException if the protocol sets that header, no header can hold the
     *     value, or a credential would cross a network unencrypted
     */
    public Builder header(String name, String value) {
      Require.that(
          HttpEndpoint.VALUE.matcher(requireNonNull(value, "value").strip()).matches(),
          "the value of the header " + Text.name(name) + " must be printable ASCII, and not empty");
      return header(name, () -> value);
    }

    /** Like {@link #header(String, String)}, asking a thread-safe supplier for each request. */
    public Builder header(String name, Supplier<String> value) {
      endpoint = endpointFor("a header").withHeader(name, requireNonNull(value, "value"));
      return this;
    }

    /** Like {@link #header(String, String)}, with the value of an environment variable. */
    public Builder headerFromEnvironment(String name, String variable) {
      return header(name, fromEnvironment(variable));
    }

    /** Sets whom to trust, and any client certificate, for HTTPS; the JVM's by default. */
    public Builder sslContext(SSLContext context) {
      HttpEndpoint http = endpointFor("sslContext");
      endpoint =
          new HttpEndpoint(http.address(), http.headers(), requireNonNull(context, "sslContext"));
      return this;
    }

    /** Sets an environment variable of a command. */
    public Builder environment(String variable, String value) {
      Require.that(endpoint == null, "environment is for a command, not for HTTP");
      environment.put(Require.text(variable, "variable"), requireNonNull(value, variable));
      return this;
    }

    /** Sets the working directory of a command; this process's by default. */
    public Builder directory(Path path) {
      Require.that(endpoint == null, "directory is for a command, not for HTTP");
      directory = requireNonNull(path, "directory");
      return this;
    }

    /**
     * Sets how long connecting, and each page of tools, may take; 30 seconds by default. A call has
     * the time-out of its contract or of the executor.
     */
    public Builder timeout(Duration limit) {
      timeout = Require.positive(limit, "timeout");
      return this;
    }

    /**
     * Sets the age at which tools are listed again without notice from the server; 5 minutes by
     * default.
     */
    public Builder refreshEvery(Duration age) {
      refreshEvery = Require.positive(age, "refreshEvery");
      return this;
    }

    /** Sets the JSON mapper; the SDK's default by default. */
    public Builder jsonMapper(McpJsonMapper value) {
      mapper = requireNonNull(value, "jsonMapper");
      return this;
    }

    /**
     * Connects and lists the tools.
     *
     * @throws IllegalArgumentException if no tool is allowed
     * @throws IOException naming the server and the cause
     */
    public McpTools connect() throws IOException {
      Require.that(
          !allowed.isEmpty(), "say which tools of " + server + " to offer: allow(\"*\") for all");
      McpTools tools = new McpTools(this, transports());
      try {
        tools.refresh();
        return tools;
      } catch (IOException | RuntimeException e) {
        tools.close();
        throw e;
      }
    }

    private static String fromEnvironment(String variable) {
      String value =
          requireNonNullElse(System.getenv(Require.text(variable, "variable")), "").strip();
      Require.that(!value.isEmpty(), "the environment variable " + variable + " is not set");
      return value;
    }

    private HttpEndpoint endpointFor(String option) {
      Require.that(endpoint != null, option + " is for HTTP, not for a command");
      return requireNonNull(endpoint);
    }

    private Callable<Transport> transports() {
      McpJsonMapper json = mapper == null ? McpJsonDefaults.getMapper() : mapper;
      HttpEndpoint http = endpoint;
      Duration limit = timeout;
      if (http != null) {
        return () -> new HttpTransport(http, json, limit);
      }
      ProcessBuilder process =
          new ProcessBuilder(command)
              .directory(directory == null ? null : directory.toFile())
              .redirectError(ProcessBuilder.Redirect.INHERIT);
      process.environment().clear();
      process
          .environment()
          .putAll(ServerParameters.builder(command.get(0)).env(environment).build().getEnv());
      return () -> new ProcessTransport(process, json);
    }
  }
}
