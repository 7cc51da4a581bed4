package morphrank.maven;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import morphrank.common.Json;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.MavenExecutionException;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.BuildSuccess;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.ArtifactResult;
import org.eclipse.aether.resolution.DependencyRequest;

/**
 * An extension for one run of Maven. When the build ends, it writes to the file {@code morphrank.report} either how the
 * modules' tests are run, or where the artifacts of {@code morphrank.fetch} are.
 */
public final class BuildReporter extends AbstractMavenLifecycleParticipant {
  /** Set by Maven, as components.xml asks. */
  private RepositorySystem repositories;

  @Override
  public void afterSessionEnd(MavenSession session) throws MavenExecutionException {
    if (session.getProjects() == null) return;
    Properties given = session.getUserProperties();
    String wanted = given.getProperty("morphrank.fetch");
    try {
      Object report = wanted == null ? describe(session) : fetch(session, wanted.split(","));
      Files.write(Paths.get(given.getProperty("morphrank.report")), Json.write(report).getBytes(US_ASCII));
    } catch (Exception failure) {
      throw new MavenExecutionException(failure.getMessage(), failure);
    }
  }

  /** Sources come alone, and may be missing. Anything else comes with what it depends on. */
  private Object fetch(MavenSession session, String[] wanted) throws Exception {
    List<RemoteRepository> remotes = new ArrayList<>();
    for (MavenProject project : session.getProjects()) {
      remotes.addAll(project.getRemoteProjectRepositories());
      remotes.addAll(project.getRemotePluginRepositories());
    }
    remotes = repositories.newResolutionRepositories(session.getRepositorySession(), remotes);
    List<String> paths = new ArrayList<>();
    CollectRequest collect = new CollectRequest().setRepositories(remotes);
    for (String coordinates : wanted) {
      DefaultArtifact artifact = new DefaultArtifact(coordinates);
      if (!artifact.getClassifier().equals("sources")) {
        collect.addDependency(new Dependency(artifact, "runtime"));
        continue;
      }
      try {
        ArtifactRequest request = new ArtifactRequest(artifact, remotes, null);
        paths.add(pathOf(repositories.resolveArtifact(session.getRepositorySession(), request)));
      } catch (ArtifactResolutionException notServed) {
        // The runner says which classes have no source.
      }
    }
    DependencyRequest request = new DependencyRequest(collect, null);
    for (ArtifactResult result :
        repositories.resolveDependencies(session.getRepositorySession(), request).getArtifactResults()) {
      paths.add(pathOf(result));
    }
    return paths;
  }

  private static String pathOf(ArtifactResult result) {
    return result.getArtifact().getFile().getPath();
  }

  private static Object describe(MavenSession session) throws Exception {
    List<Object> modules = new ArrayList<>();
    for (MavenProject project : session.getProjects()) {
      modules.add(describe(project, session.getResult().getBuildSummary(project) instanceof BuildSuccess));
    }
    return Json.object(
        "localRepository", session.getLocalRepository().getBasedir(),
        "userProperties", session.getUserProperties(),
        "modules", modules);
  }

  private static Object describe(MavenProject project, boolean isBuilt) {
    // The last plugin that ran may have narrowed the artifacts to a scope of its own.
    project.setArtifactFilter(artifact -> true);
    List<Object> dependencies = new ArrayList<>();
    for (Artifact artifact : project.getArtifacts()) {
      File file = artifact.getFile();
      if (file == null || !artifact.getArtifactHandler().isAddedToClasspath()) continue;
      dependencies.add(Json.object(
          "group", artifact.getGroupId(),
          "artifact", artifact.getArtifactId(),
          "version", artifact.getBaseVersion(),
          "path", file.getPath()));
    }
    return Json.object(
        "name", project.getArtifactId(),
        "isBuilt", isBuilt,
        "pom", project.getFile().getPath(),
        "folder", project.getBasedir().getPath(),
        "buildFolder", project.getBuild().getDirectory(),
        "classes", project.getBuild().getOutputDirectory(),
        "testClasses", project.getBuild().getTestOutputDirectory(),
        "sources", project.getCompileSourceRoots(),
        "testSources", project.getTestCompileSourceRoots(),
        "dependencies", dependencies,
        "properties", project.getProperties(),
        "compiler", configuration(project, "maven-compiler-plugin", "default-compile"),
        "surefire", configuration(project, "maven-surefire-plugin", "default-test"));
  }

  private static Object configuration(MavenProject project, String artifact, String executionId) {
    Plugin plugin = project.getPlugin("org.apache.maven.plugins:" + artifact);
    if (plugin == null) return null;
    PluginExecution execution = plugin.getExecutionsAsMap().get(executionId);
    Object settings = execution == null ? null : execution.getConfiguration();
    return element((Xpp3Dom) (settings == null ? plugin.getConfiguration() : settings));
  }

  private static Map<String, Object> element(Xpp3Dom dom) {
    if (dom == null) return null;
    List<Object> children = new ArrayList<>();
    for (Xpp3Dom child : dom.getChildren()) children.add(element(child));
    return Json.object("name", dom.getName(), "text", dom.getValue(), "children", children);
  }
}
