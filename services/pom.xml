<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.bellows</groupId>
    <artifactId>bellows-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>bellows-services</artifactId>
  <packaging>pom</packaging>
  <name>Bellows services</name>
  <description>The parts of the Kafka pipeline.</description>

  <modules>
    <module>messaging</module>
    <module>http</module>
    <module>ingest</module>
    <module>reducer</module>
    <module>solver-bridge</module>
    <module>monitor</module>
    <module>embedded</module>
  </modules>

  <properties>
    <!-- The generated Avro records do not mark their nullable fields. -->
    <errorprone.flags>-Xplugin:ErrorProne -XepOpt:NullAway:UnannotatedSubPackages=dev.bellows.schemas</errorprone.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers-kafka</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>${broker-tests.flags}</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
