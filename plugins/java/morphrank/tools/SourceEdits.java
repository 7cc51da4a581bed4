package morphrank.tools;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.SourcePositions;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spells changed expressions, with the parentheses that keep the rest of the tree as it was. */
final class SourceEdits {
  /** From the loosest to the tightest. */
  private static final List<String> PRECEDENCE =
      List.of(" || ", " && ", " | ", " ^ ", " & ", " == != ", " < <= > >= ", " << >> >>> ", " + - ", " * / % ");

  /** The operator between two operands, among blanks and comments. */
  private static final Pattern OPERATOR =
      Pattern.compile("(?:\\s|//[^\\r\\n]*+|/\\*.*?\\*/)*+((?:(?!//|/\\*)[-+*/%&|^<>=!])+)", Pattern.DOTALL);

  private final SourcePositions positions;
  private final CompilationUnitTree unit;
  private final String text;

  SourceEdits(SourcePositions positions, CompilationUnitTree unit, String text) {
    this.positions = positions;
    this.unit = unit;
    this.text = text;
  }

  int start(Tree tree) {
    return (int) positions.getStartPosition(unit, tree);
  }

  int end(Tree tree) {
    return (int) positions.getEndPosition(unit, tree);
  }

  /** False for code that the compiler or Lombok added. */
  boolean isWritten(Tree tree) {
    return start(tree) >= 0 && end(tree) > start(tree) && text.charAt(start(tree)) != '@';
  }

  String textOf(Tree tree) {
    return text.substring(start(tree), end(tree));
  }

  private Matcher operatorBetween(Tree left, Tree right) {
    if (!isWritten(left) || !isWritten(right) || end(left) > start(right)) return null;
    Matcher matcher = OPERATOR.matcher(text).region(end(left), start(right));
    return matcher.lookingAt() ? matcher : null;
  }

  /** Empty where the source does not spell it out. */
  String operator(Tree left, Tree right) {
    Matcher matcher = operatorBetween(left, right);
    return matcher == null ? "" : matcher.group(1);
  }

  /** What lies between the operands, with another operator in it. */
  String gap(Tree left, Tree right, String operator) {
    Matcher old = operatorBetween(left, right);
    String rest = text.substring(old.end(), start(right));
    // `a*-1` must not become `a--1`.
    boolean wouldFuse = rest.isEmpty() && "+-".indexOf(text.charAt(start(right))) >= 0;
    return text.substring(end(left), old.start(1)) + operator + (wouldFuse ? " " : rest);
  }

  String withOperator(BinaryTree tree, Tree parent, String operator) {
    ExpressionTree left = tree.getLeftOperand();
    ExpressionTree right = tree.getRightOperand();
    int rank = rankOf(operator);
    String changed = wrapped(textOf(left), rankOf(left) < rank)
        + gap(left, right, operator)
        + wrapped(textOf(right), rankOf(right) <= rank);
    if (!(parent instanceof BinaryTree)) return changed;
    return wrapped(changed, ((BinaryTree) parent).getLeftOperand() == tree ? rank < rankOf(parent) : rank <= rankOf(parent));
  }

  private static String wrapped(String code, boolean isNeeded) {
    return isNeeded ? "(" + code + ")" : code;
  }

  private int rankOf(Tree tree) {
    if (tree.getKind() == Tree.Kind.INSTANCE_OF) return rankOf("<");
    if (!(tree instanceof BinaryTree)) return PRECEDENCE.size();
    return rankOf(operator(((BinaryTree) tree).getLeftOperand(), ((BinaryTree) tree).getRightOperand()));
  }

  private static int rankOf(String operator) {
    int rank = 0;
    while (rank < PRECEDENCE.size() && !PRECEDENCE.get(rank).contains(" " + operator + " ")) rank++;
    return rank;
  }
}
