package dev.toolguardrails.boot;

import dev.toolguardrails.langchain4j.internal.StandIn;
import java.lang.reflect.Method;
import java.util.Map;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.util.ClassUtils;

/**
 * A guarded model that is still an instance of the bean's class, since LangChain4j's starters
 * declare their models by class, and applications inject them so.
 *
 * @param guarded for each model interface that the bean has, the guarded model that answers for it
 */
record ModelProxy(Map<Class<?>, Object> guarded) implements MethodInterceptor {

  static Object of(Object model, Map<Class<?>, Object> guarded, boolean subclass) {
    ProxyFactory proxy = new ProxyFactory(model);
    proxy.setProxyTargetClass(subclass);
    proxy.addInterface(StandIn.class);
    proxy.addAdvice(new ModelProxy(guarded));
    return proxy.getProxy();
  }

  @Override
  public @Nullable Object invoke(MethodInvocation call) throws Throwable {
    Method method = call.getMethod();
    if (method.getDeclaringClass() == StandIn.class) {
      Class<?> wanted = (Class<?>) call.getArguments()[0];
      return guarded.values().stream()
          .filter(model -> wanted != null && wanted.isInstance(model))
          .findFirst();
    }
    for (Map.Entry<Class<?>, Object> each : guarded.entrySet()) {
      Method same =
          ClassUtils.getMethodIfAvailable(
              each.getKey(), method.getName(), method.getParameterTypes());
      if (same != null) {
        return AopUtils.invokeJoinpointUsingReflection(each.getValue(), same, call.getArguments());
      }
    }
    return call.proceed();
  }
}
