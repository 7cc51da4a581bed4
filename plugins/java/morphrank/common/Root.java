package morphrank.common;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/** A folder or jar of a class path. */
public final class Root {
  private static final Map<String, Root> OPEN = new ConcurrentHashMap<>();

  public final String path;
  /** Null for a folder. */
  public final JarFile jar;

  public final Manifest manifest;
  public final CodeSource codeSource;

  private Root(String path) throws IOException {
    this.path = path;
    File file = new File(path);
    jar = file.isDirectory() ? null : new JarFile(file, false, JarFile.OPEN_READ, Runtime.version());
    manifest = jar == null ? null : jar.getManifest();
    codeSource = new CodeSource(file.toURI().toURL(), (CodeSigner[]) null);
  }

  /** Passes over what is missing or no jar, as the JVM does. */
  public static List<Root> open(List<String> paths) {
    List<Root> roots = new ArrayList<>();
    for (String path : paths) {
      Root root = OPEN.computeIfAbsent(path, unknown -> {
        try {
          return new Root(path);
        } catch (IOException unreadable) {
          return null;
        }
      });
      if (root != null) roots.add(root);
    }
    return roots;
  }

  public static String pathOf(String className) {
    return className.replace('.', '/') + ".class";
  }

  /** The first root that has the class, or null. */
  public static Root holding(List<Root> roots, String className) {
    String file = pathOf(className);
    return roots.stream().filter(root -> root.has(file)).findFirst().orElse(null);
  }

  /** Null if no root has the class. */
  public static byte[] bytesOf(List<Root> roots, String className) {
    Root root = holding(roots, className);
    return root == null ? null : root.read(pathOf(className));
  }

  public boolean isFolder() {
    return jar == null;
  }

  public boolean has(String file) {
    return isFolder() ? new File(path, file).isFile() : jar.getJarEntry(file) != null;
  }

  public byte[] read(String file) {
    try (InputStream in =
        isFolder() ? Files.newInputStream(Path.of(path, file)) : jar.getInputStream(jar.getJarEntry(file))) {
      return in.readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Sorted, with forward slashes. */
  public List<String> files() {
    if (!isFolder()) {
      return jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).sorted().collect(Collectors.toList());
    }
    Path folder = Path.of(path);
    try (Stream<Path> walk = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return walk.filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
          .sorted()
          .collect(Collectors.toList());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** A hyphen marks what is no class of its own: package-info, module-info and all below META-INF. */
  public List<String> classNames() {
    return files().stream()
        .filter(file -> file.endsWith(".class") && !file.contains("-"))
        .map(file -> file.substring(0, file.length() - ".class".length()).replace('/', '.'))
        .collect(Collectors.toList());
  }
}
