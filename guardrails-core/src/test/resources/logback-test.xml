<!-- Tests block thousands of calls. Those that read the log attach an appender of their own. -->
<configuration>
  <appender name="none" class="ch.qos.logback.core.helpers.NOPAppender"/>
  <root level="INFO">
    <appender-ref ref="none"/>
  </root>
</configuration>
