package morphrank.worker;

import static org.pitest.reloc.asm.Opcodes.ACC_FINAL;
import static org.pitest.reloc.asm.Opcodes.ACC_STATIC;
import static org.pitest.reloc.asm.Opcodes.INVOKESTATIC;
import static org.pitest.reloc.asm.Opcodes.NEW;
import static org.pitest.reloc.asm.Opcodes.RETURN;

import java.util.HashSet;
import java.util.Set;
import org.pitest.reloc.asm.ClassReader;
import org.pitest.reloc.asm.ClassVisitor;
import org.pitest.reloc.asm.ClassWriter;
import org.pitest.reloc.asm.FieldVisitor;
import org.pitest.reloc.asm.MethodTooLargeException;
import org.pitest.reloc.asm.MethodVisitor;
import org.pitest.reloc.asm.Opcodes;
import org.pitest.reloc.asm.Type;
import org.pitest.reloc.asm.tree.AbstractInsnNode;
import org.pitest.reloc.asm.tree.InsnList;
import org.pitest.reloc.asm.tree.InsnNode;
import org.pitest.reloc.asm.tree.JumpInsnNode;
import org.pitest.reloc.asm.tree.LabelNode;
import org.pitest.reloc.asm.tree.LdcInsnNode;
import org.pitest.reloc.asm.tree.LineNumberNode;
import org.pitest.reloc.asm.tree.MethodInsnNode;
import org.pitest.reloc.asm.tree.MethodNode;

/**
 * Puts calls of {@link Probe} into a class. It adds no member, so reflection and serialisation see the class as it was.
 * The copy of ASM is the one inside PIT, whose package no user's version shares.
 */
final class Instrumenter extends ClassVisitor {
  /** Each level includes those before it. */
  enum Level {
    INITIALISERS,
    STEPS,
    METHODS,
    LINES
  }

  /** A class that is ready to be defined. */
  static final class Code {
    byte[] bytes;
    /** It has static fields that can change, and no initialiser to announce them. */
    boolean hasSilentState;
  }

  private static final String PROBE = "morphrank/worker/Probe";
  /** Pushes a copy of the reference that lies below none, one or two others. */
  private static final int[][] COPY_FROM_DEPTH = {
    {Opcodes.DUP}, {Opcodes.DUP2, Opcodes.POP}, {Opcodes.DUP2_X1, Opcodes.POP2, Opcodes.DUP_X2}
  };

  private final String className;
  private final Level level;
  private final boolean isSubject;
  private final Places places;
  private boolean hasVariables;
  private boolean hasInitialiser;

  private Instrumenter(ClassWriter writer, String className, Level level, boolean isSubject, Places places) {
    super(Opcodes.ASM9, writer);
    this.className = className;
    this.level = level;
    this.isSubject = isSubject;
    this.places = places;
  }

  static Code instrument(String className, byte[] bytes, Level level, boolean isSubject, Places places) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    Instrumenter instrumenter = new Instrumenter(writer, className, level, isSubject, places);
    reader.accept(instrumenter, 0);
    Code code = new Code();
    code.hasSilentState = instrumenter.hasVariables && !instrumenter.hasInitialiser;
    try {
      code.bytes = writer.toByteArray();
      return code;
    } catch (MethodTooLargeException tooLarge) {
      if (level.ordinal() == 0) throw tooLarge;
      return instrument(className, bytes, Level.values()[level.ordinal() - 1], isSubject, places);
    }
  }

  @Override
  public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
    hasVariables |= (access & (ACC_STATIC | ACC_FINAL)) == ACC_STATIC;
    return super.visitField(access, name, descriptor, signature, value);
  }

  @Override
  public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor writer = super.visitMethod(access, name, descriptor, signature, exceptions);
    hasInitialiser |= name.equals("<clinit>");
    return new MethodNode(api, access, name, descriptor, signature, exceptions) {
      @Override
      public void visitEnd() {
        if (instructions.size() > 0) addProbes(this);
        accept(writer);
      }
    };
  }

  private void addProbes(MethodNode method) {
    InsnList code = method.instructions;
    boolean isInitialiser = method.name.equals("<clinit>");
    Set<LabelNode> passed = new HashSet<>();
    int line = 0;
    // A jump may land in the middle of a line, so every label is a way in.
    boolean isWayIn = true;
    for (AbstractInsnNode node : code.toArray()) {
      if (node instanceof LabelNode) isWayIn |= passed.add((LabelNode) node);
      if (node instanceof LineNumberNode) line = ((LineNumberNode) node).line;
      if (node.getOpcode() < 0) continue;
      if (isWayIn && level == Level.LINES) {
        // Stack frames name an unfinished object by the label of its NEW, so nothing may come between the two.
        if (node.getOpcode() == NEW) code.insert(node, hit(line));
        else code.insertBefore(node, hit(line));
      }
      isWayIn = false;
      if (level != Level.INITIALISERS && node instanceof JumpInsnNode && passed.contains(((JumpInsnNode) node).label)) {
        code.insertBefore(node, call(isSubject ? "subjectStep" : "otherStep", "()V"));
      }
      if (level != Level.INITIALISERS && startsProcess(node)) code.insertBefore(node, showCommand((MethodInsnNode) node));
      if (isInitialiser && node.getOpcode() == RETURN) code.insertBefore(node, announce("ends"));
    }
    if (level == Level.METHODS && isSubject) code.insert(hit(Places.ANY_LINE));
    if (level.compareTo(Level.METHODS) >= 0) code.insert(hit(method.name + method.desc));
    if (isInitialiser) code.insert(announce("starts"));
    method.maxStack += 2;
  }

  private static boolean startsProcess(AbstractInsnNode node) {
    if (!(node instanceof MethodInsnNode)) return false;
    MethodInsnNode call = (MethodInsnNode) node;
    return call.owner.equals("java/lang/ProcessBuilder") && call.name.equals("start")
        || call.owner.equals("java/lang/Runtime") && call.name.equals("exec");
  }

  private static InsnList showCommand(MethodInsnNode start) {
    InsnList code = new InsnList();
    int above = Math.max(0, Type.getArgumentTypes(start.desc).length - 1);
    for (int opcode : COPY_FROM_DEPTH[above]) code.add(new InsnNode(opcode));
    code.add(call("spawns", "(Ljava/lang/Object;)V"));
    return code;
  }

  private InsnList hit(Object lineOrMethod) {
    InsnList code = new InsnList();
    code.add(new LdcInsnNode(places.numberOf(className, lineOrMethod)));
    code.add(call("hit", "(I)V"));
    return code;
  }

  private InsnList announce(String event) {
    InsnList code = new InsnList();
    code.add(new LdcInsnNode(className));
    code.add(call(event, "(Ljava/lang/String;)V"));
    return code;
  }

  private static MethodInsnNode call(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, PROBE, name, descriptor, false);
  }
}
