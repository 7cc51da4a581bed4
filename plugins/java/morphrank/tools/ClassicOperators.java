package morphrank.tools;

import com.sun.source.tree.*;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import morphrank.common.Json;

/** Lists the mutants of the classic engine in one file. docs/java-engines.md has the table of operators. */
final class ClassicOperators extends TreePathScanner<Void, Void> {
  private static final Map<String, List<String>> FAMILIES = Map.of(
      "AOR", List.of("+", "-", "*", "/", "%"),
      "LOR", List.of("&", "|", "^"),
      "SOR", List.of("<<", ">>", ">>>"));
  /** The replacements that subsume all others, as in Major. */
  private static final Map<String, List<String>> COMPARISONS = Map.of(
      "<", List.of("<=", "!=", "false"),
      "<=", List.of("<", "==", "true"),
      ">", List.of(">=", "!=", "false"),
      ">=", List.of(">", "==", "true"),
      "==", List.of("<=", ">=", "false"),
      "!=", List.of("<", ">", "true"));

  private static final Map<String, List<String>> IDENTITIES =
      Map.of("==", List.of("!=", "false"), "!=", List.of("==", "true"));
  private static final Map<String, List<String>> CONNECTIVES =
      Map.of("&&", List.of("==", "left", "right", "false"), "||", List.of("!=", "left", "right", "true"));
  private static final Map<TypeKind, String> SUFFIXES =
      Map.of(TypeKind.INT, "", TypeKind.LONG, "L", TypeKind.FLOAT, ".0f", TypeKind.DOUBLE, ".0");

  private final JavacTask task;
  private final Trees trees;
  private final LineMap lines;
  private final SourceEdits edits;
  private final List<Object> mutants;

  ClassicOperators(JavacTask task, CompilationUnitTree unit, String text, List<Object> mutants) {
    this.task = task;
    this.mutants = mutants;
    trees = Trees.instance(task);
    lines = unit.getLineMap();
    edits = new SourceEdits(trees.getSourcePositions(), unit, text);
  }

  @Override
  public Void visitAnnotation(AnnotationTree tree, Void none) {
    return null;
  }

  @Override
  public Void visitAssert(AssertTree tree, Void none) {
    return null;
  }

  @Override
  public Void visitMethod(MethodTree tree, Void none) {
    BlockTree body = tree.getBody();
    return body != null && edits.isWritten(body) && edits.textOf(body).startsWith("{") ? scan(body, none) : null;
  }

  /** Other classes hold copies of a constant field, so no change of this file alone would be true to the edit. */
  @Override
  public Void visitVariable(VariableTree tree, Void none) {
    Element variable = trees.getElement(getCurrentPath());
    if (variable != null && variable.getKind().isField() && isConstant(variable)) return null;
    super.visitVariable(tree, none);
    replaceValue(tree.getInitializer());
    return null;
  }

  @Override
  public Void visitAssignment(AssignmentTree tree, Void none) {
    super.visitAssignment(tree, none);
    replaceValue(tree.getExpression());
    return null;
  }

  @Override
  public Void visitReturn(ReturnTree tree, Void none) {
    super.visitReturn(tree, none);
    replaceValue(tree.getExpression());
    if (tree.getExpression() == null) add("STD", tree, "");
    return null;
  }

  @Override
  public Void visitBreak(BreakTree tree, Void none) {
    return add("STD", tree, "");
  }

  @Override
  public Void visitContinue(ContinueTree tree, Void none) {
    return add("STD", tree, "");
  }

  @Override
  public Void visitExpressionStatement(ExpressionStatementTree tree, Void none) {
    if (!edits.isWritten(tree)) return null;
    ExpressionTree expression = tree.getExpression();
    boolean isNeeded = expression instanceof MethodInvocationTree
        ? ((MethodInvocationTree) expression).getMethodSelect().toString().matches("(.*\\.)?(this|super)")
        : expression instanceof AssignmentTree && isFinal(elementOf(((AssignmentTree) expression).getVariable()));
    // In the head of a for loop, a statement has no semicolon of its own.
    if (!isNeeded && edits.textOf(tree).endsWith(";")) add("STD", tree, "");
    return super.visitExpressionStatement(tree, none);
  }

  @Override
  public Void visitIf(IfTree tree, Void none) {
    forceCondition(tree.getCondition());
    return super.visitIf(tree, none);
  }

  @Override
  public Void visitConditionalExpression(ConditionalExpressionTree tree, Void none) {
    forceCondition(tree.getCondition());
    return super.visitConditionalExpression(tree, none);
  }

  @Override
  public Void visitBinary(BinaryTree tree, Void none) {
    ExpressionTree left = tree.getLeftOperand();
    ExpressionTree right = tree.getRightOperand();
    String operator = edits.operator(left, right);
    if (CONNECTIVES.containsKey(operator)) replaceBinary("COR", tree, CONNECTIVES.get(operator));
    else if (COMPARISONS.containsKey(operator)) {
      boolean hasPrimitive = typeOf(left).getKind().isPrimitive() || typeOf(right).getKind().isPrimitive();
      boolean isOrdered = !IDENTITIES.containsKey(operator) || hasPrimitive && isNumber(left) && isNumber(right);
      replaceBinary("ROR", tree, (isOrdered ? COMPARISONS : IDENTITIES).get(operator));
    } else if (isNumber(tree) || kindOf(tree) == TypeKind.BOOLEAN) {
      FAMILIES.forEach((name, family) -> replaceBinary(name, tree, others(family, operator)));
    }
    return super.visitBinary(tree, none);
  }

  private void replaceBinary(String name, BinaryTree tree, List<String> replacements) {
    Tree parent = getCurrentPath().getParentPath().getLeaf();
    for (String by : replacements) {
      if (by.equals("left")) add(name, tree, edits.textOf(tree.getLeftOperand()));
      else if (by.equals("right")) add(name, tree, edits.textOf(tree.getRightOperand()));
      else if (!by.equals("true") && !by.equals("false")) add(name, tree, edits.withOperator(tree, parent, by));
      else if (!isLoopCondition()) add(name, tree, by);
    }
  }

  /** A constant there makes the loop's body, or what follows it, unreachable, and the compiler refuses that. */
  private boolean isLoopCondition() {
    TreePath path = getCurrentPath().getParentPath();
    while (path.getLeaf() instanceof ParenthesizedTree) path = path.getParentPath();
    return path.getLeaf() instanceof WhileLoopTree || path.getLeaf() instanceof ForLoopTree;
  }

  @Override
  public Void visitCompoundAssignment(CompoundAssignmentTree tree, Void none) {
    ExpressionTree target = tree.getVariable();
    ExpressionTree value = tree.getExpression();
    String operator = edits.operator(target, value).replace("=", "");
    if (isNumber(target) || kindOf(target) == TypeKind.BOOLEAN) {
      for (List<String> family : FAMILIES.values()) {
        for (String by : others(family, operator)) {
          add("ASR", tree, edits.textOf(target) + edits.gap(target, value, by + "=") + edits.textOf(value));
        }
      }
    }
    return super.visitCompoundAssignment(tree, none);
  }

  @Override
  public Void visitUnary(UnaryTree tree, Void none) {
    if (!edits.isWritten(tree) || !edits.isWritten(tree.getExpression())) return null;
    String operand = edits.textOf(tree.getExpression());
    switch (tree.getKind()) {
      case PREFIX_INCREMENT:
      case PREFIX_DECREMENT:
        add("AORS", tree, (tree.getKind() == Tree.Kind.PREFIX_INCREMENT ? "--" : "++") + operand);
        break;
      case POSTFIX_INCREMENT:
      case POSTFIX_DECREMENT:
        add("AORS", tree, operand + (tree.getKind() == Tree.Kind.POSTFIX_INCREMENT ? "--" : "++"));
        break;
      case LOGICAL_COMPLEMENT:
        add("COD", tree, operand);
        break;
      case UNARY_PLUS:
        break;
      default:
        add("ORU", tree, operand);
    }
    return super.visitUnary(tree, none);
  }

  @Override
  public Void visitLiteral(LiteralTree tree, Void none) {
    Object value = tree.getValue();
    if (isCaseLabel()) return null;
    if (value instanceof Boolean && !isLoopCondition()) add("LVR", tree, String.valueOf(!(Boolean) value));
    if (!(value instanceof Number)) return null;
    double number = ((Number) value).doubleValue();
    for (int by : number == 0 ? new int[] {1, -1} : new int[] {0, number > 0 ? -1 : 1}) {
      add("LVR", tree, by + SUFFIXES.get(kindOf(tree)));
    }
    return null;
  }

  private boolean isCaseLabel() {
    Tree child = null;
    for (Tree tree : getCurrentPath()) {
      if (tree instanceof StatementTree) return false;
      if (tree instanceof CaseTree) return !edits.textOf(tree).substring(0, edits.start(child) - edits.start(tree)).contains("->");
      child = tree;
    }
    return false;
  }

  /** For a condition that no other operator forces. */
  private void forceCondition(ExpressionTree condition) {
    ExpressionTree bare = bare(condition);
    if (bare instanceof BinaryTree || bare instanceof LiteralTree || !edits.isWritten(bare)) return;
    // Without the pattern, its variable is unknown.
    if (bare instanceof InstanceOfTree && edits.end(bare) > edits.end(((InstanceOfTree) bare).getType())) return;
    add("COR", bare, "true");
    add("COR", bare, "false");
  }

  /** A variable or call whose value is stored or returned gives way to the default of its type. */
  private void replaceValue(ExpressionTree expression) {
    ExpressionTree bare = bare(expression);
    boolean isRead = bare instanceof IdentifierTree
        || bare instanceof MemberSelectTree
        || bare instanceof ArrayAccessTree
        || bare instanceof MethodInvocationTree;
    if (!isRead) return;
    TypeKind kind = kindOf(bare);
    if (kind == TypeKind.BOOLEAN) add("EVR", bare, "true");
    add("EVR", bare, kind == TypeKind.BOOLEAN ? "false" : kind.isPrimitive() ? "0" + SUFFIXES.getOrDefault(kind, "") : "null");
  }

  private static ExpressionTree bare(ExpressionTree tree) {
    return tree instanceof ParenthesizedTree ? bare(((ParenthesizedTree) tree).getExpression()) : tree;
  }

  private static List<String> others(List<String> family, String operator) {
    List<String> others = new ArrayList<>(family);
    return others.remove(operator) ? others : List.of();
  }

  private Element elementOf(Tree tree) {
    return trees.getElement(new TreePath(getCurrentPath(), tree));
  }

  private TypeMirror typeOf(Tree tree) {
    TypeMirror type = trees.getTypeMirror(new TreePath(getCurrentPath(), tree));
    return type == null ? task.getTypes().getNoType(TypeKind.NONE) : type;
  }

  /** Of the primitive, for a boxed type. */
  private TypeKind kindOf(Tree tree) {
    TypeMirror type = typeOf(tree);
    try {
      return type.getKind() == TypeKind.DECLARED ? task.getTypes().unboxedType(type).getKind() : type.getKind();
    } catch (IllegalArgumentException notBoxed) {
      return type.getKind();
    }
  }

  private boolean isNumber(Tree tree) {
    return kindOf(tree).isPrimitive() && kindOf(tree) != TypeKind.BOOLEAN;
  }

  private static boolean isFinal(Element element) {
    return element != null && element.getModifiers().contains(Modifier.FINAL);
  }

  private static boolean isConstant(Element element) {
    return element instanceof VariableElement && ((VariableElement) element).getConstantValue() != null;
  }

  private Void add(String operator, Tree tree, String replacement) {
    if (!edits.isWritten(tree)) return null;
    int start = edits.start(tree);
    int end = edits.end(tree);
    TreePath statement = null;
    TreePath member = getCurrentPath();
    for (; !(member.getParentPath().getLeaf() instanceof ClassTree); member = member.getParentPath()) {
      if (statement == null && member.getLeaf() instanceof StatementTree) statement = member;
    }
    MethodTree method = member.getLeaf() instanceof MethodTree ? (MethodTree) member.getLeaf() : null;
    TypeElement owner = (TypeElement) trees.getElement(member.getParentPath());
    boolean isWide = statement == null || mayHaveNoCode(statement);
    mutants.add(Json.object(
        "className", task.getElements().getBinaryName(owner).toString(),
        "method", method != null ? method.getName().toString() : isStatic(member) ? "<clinit>" : "<init>",
        "signature", method == null ? "" : trees.getElement(member).toString(),
        "operator", operator,
        "start", start,
        "end", end,
        "replacement", replacement,
        // The lines to which the compiler may assign the changed code.
        "lines", List.of(
            lines.getLineNumber(edits.start((isWide ? member : statement).getLeaf())),
            lines.getLineNumber(isWide ? edits.end(member.getLeaf()) : end))));
    return null;
  }

  private boolean isStatic(TreePath member) {
    if (member.getLeaf() instanceof BlockTree) return ((BlockTree) member.getLeaf()).isStatic();
    Element element = trees.getElement(member);
    return element != null && element.getModifiers().contains(Modifier.STATIC);
  }

  /** The compiler drops constants and constant conditions, and merges a jump with the one that leads to it. */
  private boolean mayHaveNoCode(TreePath statement) {
    Tree leaf = statement.getLeaf();
    if (leaf instanceof IfTree) return mayBeConstant(((IfTree) leaf).getCondition());
    if (leaf instanceof VariableTree) return isConstant(trees.getElement(statement));
    return leaf instanceof BreakTree || leaf instanceof ContinueTree;
  }

  private boolean mayBeConstant(ExpressionTree expression) {
    ExpressionTree tree = bare(expression);
    if (tree instanceof UnaryTree) return mayBeConstant(((UnaryTree) tree).getExpression());
    if (!(tree instanceof BinaryTree)) return tree instanceof LiteralTree || isConstant(elementOf(tree));
    boolean left = mayBeConstant(((BinaryTree) tree).getLeftOperand());
    boolean isConnective = tree.getKind() == Tree.Kind.CONDITIONAL_AND || tree.getKind() == Tree.Kind.CONDITIONAL_OR;
    return left && (isConnective || mayBeConstant(((BinaryTree) tree).getRightOperand()));
  }
}
