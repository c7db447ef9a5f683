package check;

import io.micrometer.core.instrument.MeterRegistry;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ReflectionUtils;

/** A Boot application with the starter, which has a conversation through each framework in it. */
@SpringBootApplication(proxyBeanMethods = false)
public class Application {
  /** A scripted model sends order one bad call, and then a good one. */
  interface Conversation {
    /** Returns what reached the tool. */
    List<String> run();
  }

  public static void main(String[] args) throws Exception {
    try (ConfigurableApplicationContext context =
        SpringApplication.run(Application.class, "--server.address=127.0.0.1", "--server.port=0")) {
      var conversations = context.getBeansOfType(Conversation.class);
      conversations.forEach((name, each) -> expect(name, each.run(), List.of("2 tea")));

      MeterRegistry meters = context.getBean(MeterRegistry.class);
      long blocked = conversations.size();
      double counted = meters.get("guardrails.checks").tag("result", "retry").counter().count();
      expect("blocks counted", (long) counted, blocked);
      expect("blocks observed", meters.get("guardrails.blocked").timer().count(), blocked);

      // Boot 3 and Boot 4 have these types in different packages.
      Object health =
          call(call(context.getBean("healthContributorRegistry"), "getContributor", "guardrails"), "health");
      expect("health", call(health, "getStatus").toString(), "UP");
    }
  }

  private static Object call(Object target, String name, Object... arguments) throws Exception {
    Class<?>[] types = arguments.length == 0 ? new Class<?>[0] : new Class<?>[] {String.class};
    Method method = ReflectionUtils.findMethod(target.getClass(), name, types);
    method.setAccessible(true);
    return method.invoke(target, arguments);
  }

  private static void expect(String what, Object actual, Object expected) {
    if (!expected.equals(actual)) {
      throw new AssertionError(what + ": " + actual + ", not " + expected);
    }
  }
}
