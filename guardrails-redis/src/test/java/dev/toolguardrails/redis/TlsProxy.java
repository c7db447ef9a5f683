package dev.toolguardrails.redis;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Puts TLS in front of a local port, as hosted Redis services do. Its name is 127.0.0.1 alone. */
final class TlsProxy implements AutoCloseable {
  private static final String PASSWORD = "for-this-test";

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final SSLContext context = SSLContext.getInstance("TLS");
  private final ServerSocket listener;

  TlsProxy(int target, Path directory) throws Exception {
    Path file = directory.resolve("proxy.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    new ProcessBuilder(
            keytool,
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=proxy",
            "-ext",
            "san=ip:127.0.0.1",
            "-storepass",
            PASSWORD,
            "-keystore",
            file.toString())
        .start()
        .waitFor();
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);

    InetAddress local = InetAddress.getByName("127.0.0.1");
    listener = context.getServerSocketFactory().createServerSocket(0, 8, local);
    threads.submit(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(local, target);
            threads.submit(() -> copy(client, server));
            threads.submit(() -> copy(server, client));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  SSLContext context() {
    return context;
  }

  private static long copy(Socket from, Socket to) throws IOException {
    try (from;
        to) {
      return from.getInputStream().transferTo(to.getOutputStream());
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }
}
