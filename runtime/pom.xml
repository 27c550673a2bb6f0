<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.saddlemesh</groupId>
    <artifactId>saddlemesh-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>saddlemesh</artifactId>
  <description>The Java API: solves a problem in one JVM, or embeds an agent.</description>

  <dependencies>
    <dependency>
      <groupId>io.saddlemesh</groupId>
      <artifactId>saddlemesh-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>io.saddlemesh</groupId>
      <artifactId>saddlemesh-coordinator</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.saddlemesh</groupId>
      <artifactId>saddlemesh-optim</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
