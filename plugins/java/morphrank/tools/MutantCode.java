package morphrank.tools;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import morphrank.common.Json;
import org.pitest.reloc.asm.ClassWriter;
import org.pitest.reloc.asm.Opcodes;
import org.pitest.reloc.asm.tree.AbstractInsnNode;
import org.pitest.reloc.asm.tree.ClassNode;
import org.pitest.reloc.asm.tree.LabelNode;
import org.pitest.reloc.asm.tree.LineNumberNode;
import org.pitest.reloc.asm.tree.MethodInsnNode;
import org.pitest.reloc.asm.tree.MethodNode;

/** The classes of one mutant, with a mark where their code leaves the original's. The mark tells held from unreached. */
final class MutantCode {
  private final Map<String, byte[]> classes = new TreeMap<>();
  private boolean isMarked;
  private boolean hasNewShape;

  /**
   * @param original null for a class that the mutant adds
   * @param isExact whether one compiler made both, so that the first difference in a method is the mutation
   */
  void add(String className, byte[] original, byte[] mutated, boolean isExact) {
    ClassNode after = Bytecode.read(mutated);
    ClassNode before = original == null ? new ClassNode() : Bytecode.read(original);
    boolean isReshaped = original == null || !Bytecode.shape(before, false).equals(Bytecode.shape(after, false));
    hasNewShape |= isReshaped;
    for (MethodNode method : after.methods) {
      if (method.instructions.size() == 0) continue;
      MethodNode old = isReshaped ? null : Bytecode.method(before, method.name, method.desc);
      if (old != null && Bytecode.texts(old, true).equals(Bytecode.texts(method, true))) continue;
      if (old != null && isExact) markChange(old, method);
      else method.instructions.insert(mark());
    }
    ClassWriter writer = new ClassWriter(0);
    after.accept(writer);
    classes.put(className, writer.toByteArray());
  }

  Map<String, Object> toJson() {
    return Json.object("classes", classes, "marked", isMarked, "reshaped", hasNewShape);
  }

  private void markChange(MethodNode original, MethodNode mutated) {
    List<AbstractInsnNode> before = Bytecode.instructions(original);
    List<AbstractInsnNode> after = Bytecode.instructions(mutated);
    boolean onlyJumpsDiffer = Bytecode.texts(original, false).equals(Bytecode.texts(mutated, false));
    int at = commonStart(Bytecode.texts(original, onlyJumpsDiffer), Bytecode.texts(mutated, onlyJumpsDiffer));
    if (at >= Math.min(before.size(), after.size())) {
      mutated.instructions.insert(mark());
      return;
    }
    // Where the end of a branch is deleted, the next instruction is reached from the other branch too.
    boolean endsBranch = at > 0 && isJumpedTo(mutated, after.get(at)) && !isJumpedTo(original, before.get(at));
    if (endsBranch && fallsThrough(after.get(at - 1))) mutated.instructions.insert(after.get(at - 1), mark());
    else markAt(mutated, after.get(at));
    if (mutated.tryCatchBlocks.stream().anyMatch(block -> block.type == null)) markCopies(mutated, after.get(at));
  }

  /** The compiler copies a finally block to each way out of the try. */
  private void markCopies(MethodNode method, AbstractInsnNode first) {
    AbstractInsnNode start = first;
    while (start != null && !(start instanceof LineNumberNode)) start = start.getPrevious();
    for (AbstractInsnNode node = first; start != null && node != null; node = node.getNext()) {
      if (!(node instanceof LineNumberNode) || ((LineNumberNode) node).line != ((LineNumberNode) start).line) continue;
      while (node.getOpcode() < 0) node = node.getNext();
      markAt(method, node);
    }
  }

  private void markAt(MethodNode method, AbstractInsnNode node) {
    // Stack frames name an unfinished object by the label of its NEW, so nothing may come between the two.
    if (node.getOpcode() == Opcodes.NEW) method.instructions.insert(node, mark());
    else method.instructions.insertBefore(node, mark());
  }

  private AbstractInsnNode mark() {
    isMarked = true;
    return new MethodInsnNode(Opcodes.INVOKESTATIC, "morphrank/worker/Probe", "reach", "()V", false);
  }

  private static int commonStart(List<String> a, List<String> b) {
    int length = 0;
    while (length < a.size() && length < b.size() && a.get(length).equals(b.get(length))) length++;
    return length;
  }

  private static boolean fallsThrough(AbstractInsnNode node) {
    int opcode = node.getOpcode();
    return (opcode < Opcodes.GOTO || opcode > Opcodes.RETURN) && opcode != Opcodes.ATHROW;
  }

  private static boolean isJumpedTo(MethodNode method, AbstractInsnNode instruction) {
    Set<LabelNode> targets = new HashSet<>();
    for (AbstractInsnNode node : method.instructions) targets.addAll(Bytecode.targets(node));
    for (AbstractInsnNode node = instruction.getPrevious(); node != null && node.getOpcode() < 0; node = node.getPrevious()) {
      if (targets.contains(node)) return true;
    }
    return false;
  }
}
