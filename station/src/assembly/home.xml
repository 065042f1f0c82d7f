<?xml version="1.0" encoding="UTF-8"?>
<!-- The installed program: everything dqform needs at run time except Java. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>home</id>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
    </dependencySet>
  </dependencySets>
  <fileSets>
    <fileSet>
      <directory>src/main/dist/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>../native/target/release</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>*.so</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../config</directory>
      <outputDirectory>config</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
