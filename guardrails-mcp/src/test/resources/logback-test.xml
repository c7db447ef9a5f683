<!-- No appender, since the standard output of a server under test carries its messages. -->
<configuration>
  <root level="INFO"/>
</configuration>
