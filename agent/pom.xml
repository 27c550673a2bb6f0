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
  <artifactId>saddlemesh-agent</artifactId>
  <description>One party's side of a run: the methods, termination and the round loop.</description>

  <dependencies>
    <dependency>
      <groupId>io.saddlemesh</groupId>
      <artifactId>saddlemesh-optim</artifactId>
    </dependency>
    <dependency>
      <groupId>io.saddlemesh</groupId>
      <artifactId>saddlemesh-data</artifactId>
    </dependency>
    <dependency>
      <groupId>io.saddlemesh</groupId>
      <artifactId>saddlemesh-transport</artifactId>
    </dependency>
    <dependency>
      <groupId>io.saddlemesh</groupId>
      <artifactId>saddlemesh-optim</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
