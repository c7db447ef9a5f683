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
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.9.1</version>
    </dependency>
    <dependency>
      <groupId>jakarta.validation</groupId>
      <artifactId>jakarta.validation-api</artifactId>
      <version>3.1.1</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.kotlin</groupId>
      <artifactId>kotlin-reflect</artifactId>
      <version>2.2.21</version>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
