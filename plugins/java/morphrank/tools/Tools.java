package morphrank.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import morphrank.common.Channel;
import morphrank.common.Json;
import morphrank.common.Request;
import morphrank.common.Root;
import morphrank.tools.Javac.Rejected;
import org.pitest.reloc.asm.ClassReader;
import org.pitest.reloc.asm.tree.ClassNode;

/** A JVM that reads, mutates and compiles the subject, and never runs it. src/runners/java/tools.ts lists the requests. */
public final class Tools {
  private final Map<String, SourceUnit> units = new ConcurrentHashMap<>();
  private final Map<List<String>, CodeHashes> hashes = new ConcurrentHashMap<>();
  private volatile PitEngine pit;

  /** The argument is the number of threads. */
  public static void main(String[] arguments) throws IOException {
    Tools tools = new Tools();
    Executor threads = Executors.newFixedThreadPool(Integer.parseInt(arguments[0]));
    Channel.listen(request -> threads.execute(() -> Channel.answer(request, () -> {
      try {
        return tools.handle(request);
      } catch (Rejected rejected) {
        return Json.object("rejected", rejected.getMessage());
      }
    })));
  }

  private Object handle(Request request) throws IOException, Rejected {
    List<Root> roots = request.has("classpath") ? Root.open(request.texts("classpath")) : List.of();
    switch (request.text("command")) {
      case "listClasses":
        return roots.stream().collect(Collectors.toMap(root -> root.path, Root::classNames, (a, b) -> a));
      case "describeClasses":
        return describe(roots, request.texts("classes"));
      case "versions":
        return versions(roots, request.texts("classes"));
      case "readTexts":
        return readTexts(request);
      case "pitMutations":
        return (pit = new PitEngine(request.texts("classpath"), request.texts("classes"))).describe();
      case "pitCode":
        return pit.codeOf((int) request.number("number")).toJson();
      case "pitExport":
        pit.export((int) request.number("number"), Path.of(request.text("folder")));
        return null;
      case "classicMutations":
        SourceUnit unit = new SourceUnit(request.texts("classpath"), request.text("file"), request.text("className"));
        units.put(request.text("file"), unit);
        return Json.object("mutations", unit.listMutants(request.text("text")));
      case "classicCode":
        return classicCode(request);
      case "suppliedCode":
        return suppliedCode(roots, request);
      case "addCoverage":
        return LineCoverage.instrument(roots, request.texts("classes"));
      case "readCoverage":
        return LineCoverage.analyse(roots, request.bytes("probes"));
      case "fingerprint":
        return hashesOf(request).fingerprint(request.texts("methods"));
      default:
        return hashesOf(request).signatures(request.objects("relations"));
    }
  }

  private CodeHashes hashesOf(Request module) {
    return hashes.computeIfAbsent(module.texts("classpath"), absent -> new CodeHashes(module));
  }

  private static Object describe(List<Root> roots, List<String> classes) {
    List<Object> described = new ArrayList<>();
    for (String name : classes) {
      byte[] bytes = Root.bytesOf(roots, name);
      ClassNode type = new ClassNode();
      new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE);
      String content = new String(bytes, ISO_8859_1);
      described.add(Json.object(
          "sourceFile", type.sourceFile,
          "release", (type.version & 0xffff) - 44,
          "hasLines", content.contains("LineNumberTable"),
          "usesJunit", content.contains("org/junit/") || content.contains("junit/framework/"),
          "methods", type.methods.stream().map(method -> method.name).distinct().collect(Collectors.toList())));
    }
    return described;
  }

  /** For each class that is there, the version of its jar, or an empty text. */
  private static Object versions(List<Root> roots, List<String> classes) {
    Map<String, String> versions = new LinkedHashMap<>();
    for (String name : classes) {
      Root root = Root.holding(roots, name);
      if (root == null) continue;
      String version = root.manifest == null ? null : root.manifest.getMainAttributes().getValue("Implementation-Version");
      versions.put(name, version == null ? "" : version);
    }
    return versions;
  }

  /** Null for a file that its root lacks. */
  private static Object readTexts(Request request) {
    List<String> texts = new ArrayList<>();
    for (Request wanted : request.objects("files")) {
      String file = wanted.text("file");
      List<Root> roots = Root.open(List.of(wanted.text("root")));
      texts.add(roots.isEmpty() || !roots.get(0).has(file) ? null : decode(roots.get(0).read(file), wanted.text("encoding")));
    }
    return texts;
  }

  /** A jar does not say how its sources are encoded. */
  private static String decode(byte[] bytes, String encoding) {
    try {
      return Charset.forName(encoding).newDecoder().decode(ByteBuffer.wrap(bytes)).toString().replaceFirst("^\ufeff", "");
    } catch (CharacterCodingException | IllegalArgumentException other) {
      return new String(bytes, ISO_8859_1);
    }
  }

  private Object classicCode(Request request) throws Rejected {
    SourceUnit unit = units.get(request.text("file"));
    MutantCode code = new MutantCode();
    unit.compileInto(code, unit.edited((int) request.number("start"), (int) request.number("end"), request.text("text")));
    return code.toJson();
  }

  private Object suppliedCode(List<Root> roots, Request request) throws Rejected {
    MutantCode code = new MutantCode();
    Map<String, byte[]> originals = request.bytes("originals");
    for (Map.Entry<String, byte[]> entry : request.bytes("classes").entrySet()) {
      byte[] original = originals.get(entry.getKey());
      boolean isExact = original != null || request.flag("fromBuilt");
      try {
        code.add(entry.getKey(), original == null ? Root.bytesOf(roots, entry.getKey()) : original, entry.getValue(), isExact);
      } catch (RuntimeException damaged) {
        throw new Rejected(entry.getKey() + " is no valid class file");
      }
    }
    for (Request source : request.objects("sources")) {
      SourceUnit unit = units.computeIfAbsent(source.text("file"), file -> {
        SourceUnit made = new SourceUnit(request.texts("classpath"), file, source.text("className"));
        try {
          if (source.has("original")) made.compileOriginal(source.text("original"));
        } catch (Rejected unusable) {
          // The mutant is then compared with the built classes, method by method.
        }
        return made;
      });
      unit.compileInto(code, source.text("text"));
    }
    return code.toJson();
  }
}
