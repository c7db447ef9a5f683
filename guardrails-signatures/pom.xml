<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.toolguardrails</groupId>
    <artifactId>guardrails-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>guardrails-signatures</artifactId>
  <description>Reads what a Java method takes as a tool. The framework adapters share it.</description>

  <properties>
    <module.name>dev.toolguardrails.signatures</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.toolguardrails</groupId>
      <artifactId>guardrails-core</artifactId>
    </dependency>
  </dependencies>
</project>
