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

  <properties>
    <subject.artifact>weka-stable</subject.artifact>
    <subject.version>3.8.7</subject.version>
    <subject.classes>
      weka/classifiers/lazy/IBk.class,
      weka/core/neighboursearch/LinearNNSearch.class,
      weka/core/neighboursearch/NearestNeighbourSearch*.class,
      weka/core/NormalizableDistance.class,
      weka/core/EuclideanDistance.class
    </subject.classes>
    <targetClasses>weka.*</targetClasses>
  </properties>

  <dependencies>
    <dependency>
      <groupId>nz.ac.waikato.cms.weka</groupId>
      <artifactId>weka-stable</artifactId>
      <version>${subject.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Keeps Weka from reading and writing ~/wekafiles. PIT takes this setting over. -->
          <environmentVariables>
            <WEKA_HOME>${project.build.directory}/weka-home</WEKA_HOME>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
