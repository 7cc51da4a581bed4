<?xml version="1.0" encoding="UTF-8"?>
<!-- The build that the Java subjects share. Each sets the properties subject.* and targetClasses. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>morphrank.subjects</groupId>
  <artifactId>java</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <jacoco.version>0.8.16</jacoco.version>
    <!-- The source set that the relations run on: test1 or test2. -->
    <sources>test1</sources>
    <violationsOnly>false</violationsOnly>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jacoco</groupId>
      <artifactId>org.jacoco.report</artifactId>
      <version>${jacoco.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <testResources>
      <testResource>
        <directory>../java/resources</directory>
      </testResource>
    </testResources>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/../java/src</root>
                <root>${project.basedir}/../../plugins/junit</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- PIT and JaCoCo look at target/classes only, so the classes to mutate are taken out of the subject's jar. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <phase>process-classes</phase>
            <goals>
              <goal>unpack-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>${subject.artifact}</includeArtifactIds>
              <includes>${subject.classes}</includes>
              <outputDirectory>${project.build.outputDirectory}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
      </plugin>
      <plugin>
        <groupId>org.jacoco</groupId>
        <artifactId>jacoco-maven-plugin</artifactId>
        <version>${jacoco.version}</version>
      </plugin>
      <plugin>
        <groupId>org.pitest</groupId>
        <artifactId>pitest-maven</artifactId>
        <version>1.30.2</version>
        <dependencies>
          <dependency>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-junit5-plugin</artifactId>
            <version>1.2.3</version>
          </dependency>
        </dependencies>
        <configuration>
          <fullMutationMatrix>true</fullMutationMatrix>
          <outputFormats>XML</outputFormats>
          <exportLineCoverage>true</exportLineCoverage>
          <targetTests>*RelationsTest</targetTests>
          <!-- Twice the default: after a timeout a new JVM starts, and its first relation loads the whole subject. -->
          <timeoutConstant>8000</timeoutConstant>
          <jvmArgs>
            <arg>-Dsources=${sources}</arg>
            <arg>-DviolationsOnly=${violationsOnly}</arg>
            <!-- A mutant that allocates without end fails soon. -->
            <arg>-Xmx256m</arg>
            <!-- PIT's JVMs are short-lived and share the cores: the quick compiler, one collector thread. -->
            <arg>-XX:TieredStopAtLevel=1</arg>
            <arg>-XX:+UseSerialGC</arg>
          </jvmArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
