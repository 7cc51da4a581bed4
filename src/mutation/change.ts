// A change to a syntax tree, and the mutant that is reported for it. Both engines end here.
import { extname } from 'node:path';
import { parse } from '@babel/parser';
import type { ExpressionStatement, Node, SwitchStatement } from '@babel/types';
import { digest } from '../model/digest.js';
import type { SourceMutant } from '../model/source-mutant.js';
import { UserError } from '../model/user-error.js';
import { isExpression, isStatement } from './grammar.js';
import { methodAt, placeNamer } from './identity.js';
import { shapeOf } from './shape.js';
import { splice, type Change } from './splice.js';
import { parserOptions, placesAt, type Place, type SyntaxTree } from './syntax-tree.js';

/** Most replacements are one of a few short texts, and a parser takes long to set up. */
const parsed = new Map<string, Node | undefined>();
const LONGEST_KEPT = 24;

function parseFragment(file: string, text: string): Node | undefined {
  const key = `${extname(file)} ${text}`;
  if (parsed.has(key)) return parsed.get(key);
  let node: Node | undefined;
  try {
    // Out of its context, a fragment may break rules about `super`, labels or private names.
    [node] = parse(text, {
      ...parserOptions(file),
      errorRecovery: true,
      attachComment: false,
      allowAwaitOutsideFunction: true,
      allowYieldOutsideFunction: true,
    }).program.body;
  } catch {
    // It may fit another node of the same range.
  }
  if (text.length <= LONGEST_KEPT) parsed.set(key, node);
  return node;
}

function readAs(tree: SyntaxTree, place: Place, replacement: string): Change | undefined {
  const isCase = place.node.type === 'SwitchCase';
  if (!isCase && !isExpression(place.node) && !isStatement(place.node)) return undefined;
  const [before, after] = isCase ? ['switch(0){', '\n}'] : isStatement(place.node) ? ['', ''] : ['(', '\n)'];
  const text = before + replacement + after;
  let node = parseFragment(tree.file, text);
  if (isCase) node = (node as SwitchStatement | undefined)?.cases[0];
  else if (before) node = (node as ExpressionStatement | undefined)?.expression;
  return node && { place, node, code: text.slice(node.start!, node.end!), offset: node.start! };
}

/** Finds the node in a range and parses its replacement. */
export function readChange(tree: SyntaxTree, start: number, end: number, replacement: string): Change {
  for (const place of placesAt(tree, start, end)) {
    const change = readAs(tree, place, replacement);
    if (change) return change;
  }
  throw new UserError('a mutant does not fit the code at its place', {
    file: tree.file,
    line: tree.lineStarts.findLastIndex((lineStart) => lineStart <= start) + 1,
    cure: 'Run again if the file changed meanwhile; otherwise put `// Stryker disable next-line all` above the line.',
  });
}

/** Returns a function that turns the changes of one engine run on one file into mutants. */
export function mutantMaker(tree: SyntaxTree): (operator: string, change: Change) => SourceMutant {
  const nameOf = placeNamer(tree);
  const keys = new Set<string>();
  return (operator, change) => {
    const { place } = change;
    let key = digest(nameOf(place), operator, shapeOf(change.node));
    // Stryker can make one change to a regular expression twice.
    while (keys.has(key)) key = digest(key);
    keys.add(key);
    const { start, end } = place.node.loc!;
    const method = methodAt(place);
    return {
      key,
      file: tree.file,
      ...(method === undefined ? {} : { method }),
      line: start.line,
      column: place.start - tree.lineStarts[start.line - 1] + 1,
      endLine: end.line,
      endColumn: place.end - tree.lineStarts[end.line - 1] + 1,
      operator,
      original: tree.text.slice(place.start, place.end),
      replacement: change.code,
      edit: splice(tree, change),
    };
  };
}
