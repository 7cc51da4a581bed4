<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>morphrank.subjects</groupId>
    <artifactId>java</artifactId>
    <version>1</version>
    <relativePath>../java</relativePath>
  </parent>
  <artifactId>weka-ibk</artifactId>

  <dependencies>
    <dependency>
      <groupId>nz.ac.waikato.cms.weka</groupId>
      <artifactId>weka-stable</artifactId>
      <version>3.8.7</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Keeps Weka from reading and writing ~/wekafiles. -->
          <environmentVariables>
            <WEKA_HOME>${project.build.directory}/weka-home</WEKA_HOME>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
