<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.mayfly</groupId>
    <artifactId>mayfly</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>mayfly-datanode-dram</artifactId>
  <description>A datanode that keeps its regions in shared memory.</description>

  <dependencies>
    <dependency>
      <groupId>io.mayfly</groupId>
      <artifactId>mayfly-datanode</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.mayfly</groupId>
      <artifactId>mayfly-namenode</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.mayfly</groupId>
      <artifactId>mayfly-datanode</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.mayfly</groupId>
      <artifactId>mayfly-transport-rdma</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.mayfly</groupId>
      <artifactId>mayfly-transport-rdma</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
