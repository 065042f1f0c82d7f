<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dqform</groupId>
    <artifactId>dqform</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>dqform-native</artifactId>
  <packaging>pom</packaging>
  <description>The EtherCAT library, built by Cargo</description>
</project>
