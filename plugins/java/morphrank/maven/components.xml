<?xml version="1.0" encoding="UTF-8"?>
<!-- Makes BuildReporter known to Maven. It is copied to META-INF/plexus beside the compiled class. -->
<component-set>
  <components>
    <component>
      <role>org.apache.maven.AbstractMavenLifecycleParticipant</role>
      <role-hint>morphrank</role-hint>
      <implementation>morphrank.maven.BuildReporter</implementation>
      <requirements>
        <requirement>
          <role>org.eclipse.aether.RepositorySystem</role>
          <field-name>repositories</field-name>
        </requirement>
      </requirements>
    </component>
  </components>
</component-set>
