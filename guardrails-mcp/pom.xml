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

  <artifactId>guardrails-mcp</artifactId>
  <description>Guards MCP servers and calls MCP tools through the guard.</description>

  <properties>
    <module.name>dev.toolguardrails.mcp</module.name>
    <!-- The JSON flavour that the tests run on; bin/check-neighbours runs them on both. -->
    <mcp.json>mcp-json-jackson3</mcp.json>
    <mcp.oldest.version>2.1.0</mcp.oldest.version>
    <mcp.oldest.folder>${project.build.directory}/oldest-sdk/${mcp.json}</mcp.oldest.folder>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.toolguardrails</groupId>
      <artifactId>guardrails-core</artifactId>
    </dependency>
    <dependency>
      <!-- The application picks the JSON flavour: mcp, or mcp-json-jackson2. -->
      <groupId>io.modelcontextprotocol.sdk</groupId>
      <artifactId>mcp-core</artifactId>
      <version>${mcp.version}</version>
    </dependency>
    <dependency>
      <groupId>io.modelcontextprotocol.sdk</groupId>
      <artifactId>${mcp.json}</artifactId>
      <version>${mcp.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.tomcat.embed</groupId>
      <artifactId>tomcat-embed-core</artifactId>
      <version>11.0.29</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <version>1.6.8</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- The oldest SDK that we support, which Spring AI 2.0 brings, for OldestSdkTest. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>oldest-sdk</id>
            <phase>process-test-resources</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <skip>${maven.test.skip}</skip>
              <outputDirectory>${mcp.oldest.folder}</outputDirectory>
              <artifactItems>
                <artifactItem>
                  <groupId>io.modelcontextprotocol.sdk</groupId>
                  <artifactId>mcp-core</artifactId>
                  <version>${mcp.oldest.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>io.modelcontextprotocol.sdk</groupId>
                  <artifactId>${mcp.json}</artifactId>
                  <version>${mcp.oldest.version}</version>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <SHOP_TOKEN>token-for-tests</SHOP_TOKEN>
          </environmentVariables>
          <systemPropertyVariables>
            <oldestSdk>${mcp.oldest.folder}</oldestSdk>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
