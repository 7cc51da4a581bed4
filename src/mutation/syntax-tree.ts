// A parsed source file in which every node knows its parent.
import { parse, type ParserOptions } from '@babel/parser';
import type { File, Node } from '@babel/types';
import type { SourceFile } from '../model/source-mutant.js';
import { syntaxPlugins } from '../model/syntax-plugins.js';
import { messageOf, UserError } from '../model/user-error.js';

/** A node where it stands. Its range leaves out the parentheses around it. */
export interface Place {
  node: Node;
  start: number;
  end: number;
  /** The program is its own parent. */
  parent: Place;
  /** The parent's field that holds the node. */
  key: string;
  /** The position in that field, when it is a list. */
  index?: number;
  children: Place[];
}

export interface SyntaxTree extends SourceFile {
  root: Place;
  /** Parents come before their children. */
  places: Place[];
  /** The offset of each line's first column. A byte order mark is no column. */
  lineStarts: number[];
}

const NOT_SYNTAX = new Set(
  'start end loc range extra errors comments leadingComments innerComments trailingComments'.split(' '),
);

export const isSyntaxField = (field: string): boolean => !NOT_SYNTAX.has(field);

export const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

export function parserOptions(file: string): ParserOptions {
  return { plugins: syntaxPlugins(file), allowReturnOutsideFunction: true, allowUndeclaredExports: true };
}

/** Parses a file as a module or, failing that, as a sloppy script. */
export function parseFile({ file, text }: SourceFile): File {
  // Babel takes `#!` only as the first two characters.
  const code = text.replace(/^\uFEFF#!/, ' //');
  const errors: { pos?: number; loc?: { line: number } }[] = [];
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return parse(code, { ...parserOptions(file), sourceType, allowNewTargetOutsideFunction: true }) as File;
    } catch (error) {
      errors.push(error as object);
    }
  }
  const [furthest] = errors.sort((a, b) => (b.pos ?? 0) - (a.pos ?? 0));
  throw new UserError(`cannot be parsed: ${messageOf(furthest).replace(/ \(\d+:\d+\)$/, '')}`, {
    file,
    line: furthest.loc?.line,
    cure: "Mend the file, or leave it out of the suite's `mutate`.",
  });
}

export function parseTree(source: SourceFile): SyntaxTree {
  const { file, text } = source;
  const root = {
    node: parseFile(source).program,
    start: 0,
    end: text.length,
    key: '',
    children: [],
  } as unknown as Place;
  root.parent = root;
  const places: Place[] = [];
  for (const pending = [root]; pending.length;) {
    const parent = pending.pop()!;
    places.push(parent);
    const adopt = (node: unknown, key: string, index?: number): void => {
      if (isNode(node))
        parent.children.push({ node, start: node.start!, end: node.end!, parent, key, index, children: [] });
    };
    for (const [key, value] of Object.entries(parent.node)) {
      if (!isSyntaxField(key)) continue;
      if (Array.isArray(value)) value.forEach((item, index) => adopt(item, key, index));
      else adopt(value, key);
    }
    parent.children.sort((a, b) => a.start - b.start);
    for (let i = parent.children.length - 1; i >= 0; i--) pending.push(parent.children[i]);
  }
  const lineStarts = [text.startsWith('\uFEFF') ? 1 : 0];
  for (const end of text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)) lineStarts.push(end.index + end[0].length);
  return { file, text, root, places, lineStarts };
}

/** The place itself, then its ancestors up to the program. */
export function* upFrom(place: Place): Generator<Place> {
  for (; place.parent !== place; place = place.parent) yield place;
  yield place;
}

export function closest(place: Place, test: (place: Place) => unknown): Place | undefined {
  for (const ancestor of upFrom(place)) if (test(ancestor)) return ancestor;
  return undefined;
}

export const childAt = (place: Place, key: string): Place => place.children.find((child) => child.key === key)!;

/** The nodes with exactly this range, innermost first. */
export function placesAt(tree: SyntaxTree, start: number, end: number): Place[] {
  const found: Place[] = [];
  for (const pending = [tree.root]; pending.length;) {
    for (const child of pending.pop()!.children) {
      if (child.start > start) break;
      if (child.end < end) continue;
      if (child.start === start && child.end === end) found.unshift(child);
      pending.push(child);
    }
  }
  return found;
}
