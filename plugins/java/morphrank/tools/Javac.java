package morphrank.tools;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.pitest.reloc.asm.tree.ClassNode;

/** Compiles one source file in memory, against the built classes, and as its own built class was compiled. */
final class Javac {
  static final class Rejected extends Exception {
    private static final long serialVersionUID = 1;

    Rejected(String message) {
      super(message);
    }
  }

  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
  private static final int OLDEST_TARGET = 8;
  /** A file manager keeps its jars open and indexed, which is most of the work for a small file. */
  private static final ThreadLocal<Map<List<String>, StandardJavaFileManager>> MANAGERS =
      ThreadLocal.withInitial(HashMap::new);

  private final List<String> classpath;
  private final String fileName;
  private final List<String> options = new ArrayList<>(List.of("-g", "-nowarn", "-Xlint:none", "-implicit:none"));

  Javac(List<String> classpath, String file, ClassNode built) {
    this.classpath = classpath;
    fileName = file.substring(file.lastIndexOf('/') + 1);
    String target = Integer.toString(Math.max(OLDEST_TARGET, (built.version & 0xffff) - 44));
    options.addAll(List.of("-source", target, "-target", target));
    if (built.version >>> 16 == 0xffff) options.add("--enable-preview");
    if (built.methods.stream().anyMatch(m -> m.parameters != null && m.parameters.stream().anyMatch(p -> p.name != null))) {
      options.add("-parameters");
    }
  }

  Map<String, byte[]> compile(String text) throws Rejected {
    return compile(text, (task, unit) -> {});
  }

  /** The classes by name. {@code inspect} sees the tree with its types, before the compiler rewrites it. */
  Map<String, byte[]> compile(String text, BiConsumer<JavacTask, CompilationUnitTree> inspect) throws Rejected {
    Map<String, byte[]> classes = new TreeMap<>();
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    List<String> all = new ArrayList<>(options);
    // Other processors write files of their own, which are built already. Lombok rewrites the class itself.
    if (text.contains("import lombok.")) {
      all.addAll(List.of("-processor", "lombok.launch.AnnotationProcessorHider$AnnotationProcessor"));
    } else {
      all.add("-proc:none");
    }
    JavacTask task = (JavacTask)
        COMPILER.getTask(Writer.nullWriter(), into(classes), diagnostics, all, null, List.of(source(text)));
    try {
      CompilationUnitTree unit = task.parse().iterator().next();
      task.analyze();
      refuseErrors(diagnostics);
      inspect.accept(task, unit);
      task.generate();
      refuseErrors(diagnostics);
      return classes;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void refuseErrors(DiagnosticCollector<JavaFileObject> diagnostics) throws Rejected {
    for (Diagnostic<?> found : diagnostics.getDiagnostics()) {
      if (found.getKind() != Diagnostic.Kind.ERROR) continue;
      throw new Rejected("line " + found.getLineNumber() + ": " + found.getMessage(Locale.ROOT).split("\\R")[0]);
    }
  }

  private JavaFileObject source(String text) {
    return new SimpleJavaFileObject(new File(fileName).toURI(), JavaFileObject.Kind.SOURCE) {
      @Override
      public CharSequence getCharContent(boolean ignoreErrors) {
        return text;
      }
    };
  }

  private JavaFileManager into(Map<String, byte[]> classes) {
    return new ForwardingJavaFileManager<JavaFileManager>(MANAGERS.get().computeIfAbsent(classpath, Javac::manager)) {
      @Override
      public JavaFileObject getJavaFileForOutput(Location place, String name, JavaFileObject.Kind kind, FileObject near) {
        return new SimpleJavaFileObject(URI.create("memory:/Mutant.class"), kind) {
          @Override
          public OutputStream openOutputStream() {
            return new ByteArrayOutputStream() {
              @Override
              public void close() {
                classes.put(name, toByteArray());
              }
            };
          }
        };
      }
    };
  }

  private static StandardJavaFileManager manager(List<String> classpath) {
    StandardJavaFileManager manager = COMPILER.getStandardFileManager(null, Locale.ROOT, null);
    try {
      manager.setLocation(StandardLocation.CLASS_PATH, classpath.stream().map(File::new).collect(Collectors.toList()));
      manager.setLocation(StandardLocation.SOURCE_PATH, List.of());
      return manager;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
