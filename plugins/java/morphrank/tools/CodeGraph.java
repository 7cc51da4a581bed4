package morphrank.tools;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import morphrank.common.Root;
import org.pitest.reloc.asm.Handle;
import org.pitest.reloc.asm.Opcodes;
import org.pitest.reloc.asm.Type;
import org.pitest.reloc.asm.tree.*;

/** The classes in the folders of a class path, as hashes of their parts and what each part can lead to. */
final class CodeGraph {
  /** A method with its lambdas, or a class without its methods. */
  static final class Part {
    final String className;
    /** Empty for a class. */
    final String name;
    /** Free of the method's name, so that a renamed test keeps it. */
    String hash;

    final Set<String> strings = new HashSet<>();
    /** Class names, and methods as name and descriptor. */
    final Set<String> uses = new HashSet<>();

    Part(String className, String name) {
      this.className = className;
      this.name = name;
    }
  }

  private static final Pattern CLASS_IN_DESCRIPTOR = Pattern.compile("L([^;<>]+)[;<]");
  /** What the JDK calls on an object of any class. */
  private static final Pattern CALLED_BY_JDK =
      Pattern.compile("equals|hashCode|toString|clone|finalize|(read|write)(Object|Resolve|Replace).*");

  final Map<String, List<Part>> partsByClass = new TreeMap<>();
  private final Map<String, ClassNode> classes = new HashMap<>();
  /** By the names that {@link Part#uses} holds, and by class and method. */
  private final Map<String, List<Part>> index = new HashMap<>();

  CodeGraph(List<Root> roots) {
    for (Root root : roots) {
      if (!root.isFolder()) continue;
      for (String name : root.classNames()) {
        classes.computeIfAbsent(name, absent -> Bytecode.read(root.read(Root.pathOf(name))));
      }
    }
    classes.forEach(this::addClass);
    classes.clear();
  }

  private void addClass(String name, ClassNode type) {
    Part whole = new Part(name, "");
    List<Object> content = new ArrayList<>(Arrays.asList(type.access, type.signature, type.superName, type.interfaces));
    content.add(annotations(whole, type.visibleAnnotations));
    for (FieldNode field : type.fields) {
      content.addAll(Arrays.asList(field.access, field.name, field.desc, field.signature, field.value));
      content.add(annotations(whole, field.visibleAnnotations));
    }
    whole.hash = Hashes.of(content);
    whole.uses.add(String.valueOf(type.superName).replace('/', '.'));
    type.interfaces.forEach(parent -> whole.uses.add(parent.replace('/', '.')));
    whole.uses.add(name + "#<clinit>()V");
    enter(whole, name);

    boolean servesLibrary = extendsLibrary(type);
    for (MethodNode method : type.methods) {
      if (isLambda(method)) continue;
      Part part = new Part(name, method.name);
      part.hash = hashOf(type, method, part);
      part.uses.add(name);
      String signature = method.name + method.desc;
      boolean isVirtual = (method.access & (Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE)) == 0 && !method.name.equals("<init>");
      // Lifecycle methods and the like run by their annotations, and show in what the relation was seen to run.
      if (isVirtual && (servesLibrary && method.visibleAnnotations == null || CALLED_BY_JDK.matcher(method.name).matches())) {
        whole.uses.add(name + "#" + signature);
      }
      enter(part, name + "#" + signature);
      if (!method.name.startsWith("<")) index.computeIfAbsent(signature, absent -> new ArrayList<>()).add(part);
    }
  }

  private void enter(Part part, String key) {
    partsByClass.computeIfAbsent(part.className, absent -> new ArrayList<>()).add(part);
    index.put(key, List.of(part));
  }

  private boolean extendsLibrary(ClassNode type) {
    List<String> parents = new ArrayList<>(type.interfaces);
    if (type.superName != null && !type.superName.equals("java/lang/Object")) parents.add(type.superName);
    return parents.stream()
        .map(parent -> classes.get(parent.replace('/', '.')))
        .anyMatch(parent -> parent == null || extendsLibrary(parent));
  }

  private static boolean isLambda(MethodNode method) {
    return Bytecode.isSynthetic(method.access) && method.name.startsWith("lambda$");
  }

  private String hashOf(ClassNode type, MethodNode method, Part part) {
    List<Object> content = new ArrayList<>(Arrays.asList(method.access, method.desc, method.annotationDefault == null
        ? null : annotationValue(part, method.annotationDefault)));
    content.add(annotations(part, method.visibleAnnotations));
    if (method.visibleParameterAnnotations != null) {
      for (List<AnnotationNode> some : method.visibleParameterAnnotations) content.add(annotations(part, some));
    }
    for (String text : Bytecode.texts(method, true)) content.add(text.replaceAll("lambda\\$[^(]*", "lambda"));
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof TypeInsnNode) part.uses.add(((TypeInsnNode) node).desc.replace('/', '.'));
      if (node instanceof FieldInsnNode) part.uses.add(((FieldInsnNode) node).owner.replace('/', '.'));
      if (node instanceof LdcInsnNode) noteConstant(part, ((LdcInsnNode) node).cst);
      if (node instanceof MethodInsnNode) {
        MethodInsnNode call = (MethodInsnNode) node;
        noteCall(part, call.owner, call.name + call.desc);
      }
      if (!(node instanceof InvokeDynamicInsnNode)) continue;
      for (Object argument : ((InvokeDynamicInsnNode) node).bsmArgs) {
        noteConstant(part, argument);
        if (!(argument instanceof Handle)) continue;
        Handle handle = (Handle) argument;
        MethodNode body = handle.getOwner().equals(type.name) ? Bytecode.method(type, handle.getName(), handle.getDesc()) : null;
        if (body != null && isLambda(body)) content.add(hashOf(type, body, part));
        else noteCall(part, handle.getOwner(), handle.getName() + handle.getDesc());
      }
    }
    return Hashes.of(content);
  }

  /** A call may go to any method of that name and descriptor. */
  private static void noteCall(Part part, String owner, String signature) {
    String className = owner.replace('/', '.');
    part.uses.add(className);
    part.uses.add(signature.startsWith("<") ? className + "#" + signature : signature);
  }

  private static void noteConstant(Part part, Object constant) {
    if (constant instanceof String) Collections.addAll(part.strings, ((String) constant).split("\u0001"));
    if (!(constant instanceof Type)) return;
    Matcher classes = CLASS_IN_DESCRIPTOR.matcher(((Type) constant).getDescriptor());
    while (classes.find()) part.uses.add(classes.group(1).replace('/', '.'));
  }

  private static Object annotations(Part part, List<AnnotationNode> annotations) {
    if (annotations == null) return null;
    // A display name is a name too.
    return annotationValue(part, annotations.stream()
        .filter(annotation -> !annotation.desc.endsWith("/DisplayName;")).collect(Collectors.toList()));
  }

  private static Object annotationValue(Part part, Object value) {
    noteConstant(part, value);
    if (value instanceof String[]) return Arrays.toString((String[]) value);
    if (value instanceof List) return ((List<?>) value).stream().map(item -> annotationValue(part, item)).collect(Collectors.toList());
    if (!(value instanceof AnnotationNode)) return value;
    noteConstant(part, Type.getType(((AnnotationNode) value).desc));
    return ((AnnotationNode) value).desc + annotationValue(part, ((AnnotationNode) value).values);
  }

  /** The parts that the named ones can lead to, through those that are allowed. */
  Set<Part> closure(Collection<String> names, Predicate<Part> isAllowed) {
    Set<String> seen = new HashSet<>(names);
    Deque<String> waiting = new ArrayDeque<>(seen);
    Set<Part> parts = new HashSet<>();
    while (!waiting.isEmpty()) {
      for (Part part : index.getOrDefault(waiting.pop(), List.of())) {
        if (!isAllowed.test(part) || !parts.add(part)) continue;
        for (String name : part.uses) if (seen.add(name)) waiting.push(name);
      }
    }
    return parts;
  }

  static String hashOf(Collection<Part> parts) {
    Set<String> hashes = new TreeSet<>();
    for (Part part : parts) hashes.add(part.className + "#" + part.name + part.hash);
    return Hashes.of(hashes);
  }
}
