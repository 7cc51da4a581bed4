package morphrank.tools;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.Set;
import org.pitest.reloc.asm.ClassReader;
import org.pitest.reloc.asm.Opcodes;
import org.pitest.reloc.asm.tree.*;

/** Reads class files into forms that can be compared, whatever their constant pools and line numbers. */
final class Bytecode {
  private Bytecode() {}

  static ClassNode read(byte[] bytes) {
    ClassNode node = new ClassNode();
    new ClassReader(bytes).accept(node, 0);
    return node;
  }

  static boolean isSynthetic(int access) {
    return (access & Opcodes.ACC_SYNTHETIC) != 0;
  }

  /** Without labels, lines and frames. */
  static List<AbstractInsnNode> instructions(MethodNode method) {
    List<AbstractInsnNode> real = new ArrayList<>();
    for (AbstractInsnNode node : method.instructions) if (node.getOpcode() >= 0) real.add(node);
    return real;
  }

  static Set<Integer> lines(ClassNode type) {
    Set<Integer> lines = new TreeSet<>();
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode node : method.instructions) {
        if (node instanceof LineNumberNode) lines.add(((LineNumberNode) node).line);
      }
    }
    return lines;
  }

  /** Where an instruction may jump to. */
  static List<LabelNode> targets(AbstractInsnNode node) {
    List<LabelNode> targets = new ArrayList<>();
    if (node instanceof JumpInsnNode) targets.add(((JumpInsnNode) node).label);
    if (node instanceof TableSwitchInsnNode) {
      targets.addAll(((TableSwitchInsnNode) node).labels);
      targets.add(((TableSwitchInsnNode) node).dflt);
    }
    if (node instanceof LookupSwitchInsnNode) {
      targets.addAll(((LookupSwitchInsnNode) node).labels);
      targets.add(((LookupSwitchInsnNode) node).dflt);
    }
    return targets;
  }

  /** A text for each instruction. With jumps, these name their targets, and the exception handlers follow. */
  static List<String> texts(MethodNode method, boolean withJumps) {
    Map<LabelNode, Integer> positions = new HashMap<>();
    int position = 0;
    for (AbstractInsnNode node : method.instructions) {
      if (node instanceof LabelNode) positions.put((LabelNode) node, position);
      if (node.getOpcode() >= 0) position++;
    }
    List<String> texts = new ArrayList<>();
    for (AbstractInsnNode node : instructions(method)) {
      StringBuilder text = new StringBuilder().append(node.getOpcode()).append(' ').append(operands(node));
      if (withJumps) for (LabelNode target : targets(node)) text.append(" >").append(positions.get(target));
      texts.add(text.toString());
    }
    for (TryCatchBlockNode block : withJumps ? method.tryCatchBlocks : List.<TryCatchBlockNode>of()) {
      texts.add(block.type + List.of(positions.get(block.start), positions.get(block.end), positions.get(block.handler)));
    }
    return texts;
  }

  private static Object operands(AbstractInsnNode node) {
    if (node instanceof IntInsnNode) return ((IntInsnNode) node).operand;
    if (node instanceof VarInsnNode) return ((VarInsnNode) node).var;
    if (node instanceof TypeInsnNode) return ((TypeInsnNode) node).desc;
    if (node instanceof IincInsnNode) return ((IincInsnNode) node).var + " " + ((IincInsnNode) node).incr;
    if (node instanceof TableSwitchInsnNode) return ((TableSwitchInsnNode) node).min;
    if (node instanceof LookupSwitchInsnNode) return ((LookupSwitchInsnNode) node).keys;
    if (node instanceof LdcInsnNode) return ((LdcInsnNode) node).cst.getClass().getSimpleName() + ((LdcInsnNode) node).cst;
    if (node instanceof MultiANewArrayInsnNode) {
      return ((MultiANewArrayInsnNode) node).desc + ((MultiANewArrayInsnNode) node).dims;
    }
    if (node instanceof FieldInsnNode) {
      FieldInsnNode field = (FieldInsnNode) node;
      return field.owner + "." + field.name + field.desc;
    }
    if (node instanceof MethodInsnNode) {
      MethodInsnNode call = (MethodInsnNode) node;
      return call.owner + "." + call.name + call.desc;
    }
    if (node instanceof InvokeDynamicInsnNode) {
      InvokeDynamicInsnNode call = (InvokeDynamicInsnNode) node;
      return call.name + call.desc + call.bsm + Arrays.toString(call.bsmArgs);
    }
    return "";
  }

  /** The supertypes, fields and methods of a class, without code. */
  static Set<String> shape(ClassNode type, boolean withSynthetic) {
    Set<String> shape = new TreeSet<>(List.of(type.superName + type.interfaces));
    for (FieldNode field : type.fields) {
      if (withSynthetic || !isSynthetic(field.access)) shape.add(flags(field.access) + field.name + field.desc + field.value);
    }
    for (MethodNode method : type.methods) {
      if (withSynthetic || !isSynthetic(method.access)) shape.add(flags(method.access) + method.name + method.desc);
    }
    return shape;
  }

  /** Those on which compilers agree. */
  private static String flags(int access) {
    return (access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_PROTECTED | Opcodes.ACC_STATIC)) + " ";
  }

  static MethodNode method(ClassNode type, String name, String descriptor) {
    for (MethodNode method : type.methods) if (method.name.equals(name) && method.desc.equals(descriptor)) return method;
    return null;
  }

  static boolean isSameCode(ClassNode a, ClassNode b) {
    return shape(a, true).equals(shape(b, true))
        && a.methods.stream().allMatch(m -> texts(m, true).equals(texts(method(b, m.name, m.desc), true)));
  }
}
