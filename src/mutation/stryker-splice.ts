// Stryker's mutants as edits of the plain source. Loads nothing of Stryker.
import type { SourceFile, SourceMutant } from '../model/source-mutant.js';
import { mutantMaker, readChange } from './change.js';
import { parseTree } from './syntax-tree.js';

interface Position {
  line: number;
  column: number;
}

/** A mutant as Stryker hands it to a test runner: lines and columns count from 0. */
export interface StrykerMutant {
  mutatorName: string;
  replacement: string;
  location: { start: Position; end: Position };
}

/** One mutant for each of Stryker's in this file, in the same order. Each call parses the file. */
export function fromStryker(file: SourceFile, mutants: readonly StrykerMutant[]): SourceMutant[] {
  const tree = parseTree(file);
  const toMutant = mutantMaker(tree);
  // Stryker counts a byte order mark as a column.
  const offsetOf = ({ line, column }: Position): number => (line ? tree.lineStarts[line] : 0) + column;
  return mutants.map(({ mutatorName, replacement, location }) =>
    toMutant(mutatorName, readChange(tree, offsetOf(location.start), offsetOf(location.end), replacement)),
  );
}
