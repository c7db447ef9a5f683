package dev.toolguardrails.mcp;

import jakarta.servlet.Servlet;
import java.net.URI;
import java.nio.file.Path;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;

/** Serves one of the SDK's HTTP transports on a local port. */
final class LocalTomcat implements AutoCloseable {
  private static final java.util.logging.Logger QUIET =
      java.util.logging.Logger.getLogger("org.apache");

  private final Tomcat tomcat = new Tomcat();

  LocalTomcat(Servlet transport, int port, Path directory) throws LifecycleException {
    QUIET.setLevel(java.util.logging.Level.OFF);
    System.setProperty("catalina.home", directory.toString());
    tomcat.setBaseDir(directory.toString());
    tomcat.setPort(port);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    Context context = tomcat.addContext("", null);
    ((StandardContext) context).setUnloadDelay(1);
    Tomcat.addServlet(context, "mcp", transport).setAsyncSupported(true);
    context.addServletMappingDecoded("/*", "mcp");
    tomcat.start();
  }

  URI address() {
    return URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/mcp");
  }

  @Override
  public void close() throws LifecycleException {
    tomcat.stop();
    tomcat.destroy();
  }
}
