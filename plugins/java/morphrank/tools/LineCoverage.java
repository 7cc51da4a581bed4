package morphrank.tools;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import morphrank.common.Root;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.analysis.ILine;
import org.jacoco.core.analysis.ISourceFileCoverage;
import org.jacoco.core.data.ExecutionData;
import org.jacoco.core.data.ExecutionDataStore;
import org.jacoco.core.instr.Instrumenter;
import org.jacoco.core.internal.data.CRC64;
import org.objectweb.asm.Opcodes;

/** JaCoCo's two halves: classes with its probes, and the lines and branches that a run's probes stand for. */
final class LineCoverage {
  private LineCoverage() {}

  static Map<String, byte[]> instrument(List<Root> roots, List<String> classes) throws IOException {
    Instrumenter instrumenter = new Instrumenter((id, className, probes, code) -> {
      code.visitLdcInsn(className.replace('/', '.'));
      code.visitLdcInsn(probes);
      code.visitMethodInsn(Opcodes.INVOKESTATIC, "morphrank/worker/Probe", "jacoco", "(Ljava/lang/String;I)[Z", false);
      return 2;
    });
    Map<String, byte[]> instrumented = new TreeMap<>();
    for (String name : classes) instrumented.put(name, instrumenter.instrument(Root.bytesOf(roots, name), name));
    return instrumented;
  }

  /** For each line that ran: its file, its number and how many of its branches were taken. */
  static List<Object> analyse(List<Root> roots, Map<String, byte[]> probes) throws IOException {
    ExecutionDataStore store = new ExecutionDataStore();
    CoverageBuilder coverage = new CoverageBuilder();
    for (Map.Entry<String, byte[]> entry : probes.entrySet()) {
      byte[] bytes = Root.bytesOf(roots, entry.getKey());
      boolean[] ran = new boolean[entry.getValue().length];
      for (int i = 0; i < ran.length; i++) ran[i] = entry.getValue()[i] != 0;
      store.put(new ExecutionData(CRC64.classId(bytes), entry.getKey().replace('.', '/'), ran));
      new Analyzer(store, coverage).analyzeClass(bytes, entry.getKey());
    }
    List<Object> covered = new ArrayList<>();
    for (ISourceFileCoverage file : coverage.getSourceFiles()) {
      String name = file.getPackageName().isEmpty() ? file.getName() : file.getPackageName() + "/" + file.getName();
      for (int number = Math.max(1, file.getFirstLine()); number <= file.getLastLine(); number++) {
        ILine line = file.getLine(number);
        if (line.getInstructionCounter().getCoveredCount() == 0) continue;
        covered.add(List.of(name, number, line.getBranchCounter().getCoveredCount()));
      }
    }
    return covered;
  }
}
