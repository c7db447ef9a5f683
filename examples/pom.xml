<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.toolguardrails</groupId>
    <artifactId>guardrails-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>examples</artifactId>
  <description>The demo and the compiled snippets of the manual.</description>

  <properties>
    <module.name>dev.toolguardrails.examples</module.name>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.toolguardrails</groupId>
      <artifactId>guardrails-langchain4j</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.toolguardrails</groupId>
      <artifactId>guardrails-composio</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.toolguardrails</groupId>
      <artifactId>guardrails-mcp</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.toolguardrails</groupId>
      <artifactId>guardrails-redis</artifactId>
    </dependency>
  </dependencies>
</project>
