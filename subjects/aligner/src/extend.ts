// Extension: aligns a whole read within a band of diagonals, with affine gap costs (Gotoh's algorithm).
import type { Read } from './formats.js';

/** As in a CIGAR string: match, mismatch, insertion into the read, deletion from it. */
export type Operation = '=' | 'X' | 'I' | 'D';

export interface Alignment {
  /** The first reference position, from 0. */
  start: number;
  /** 0 for a perfect match. */
  penalty: number;
  operations: Operation[];
}

const GAP_OPEN = 5;
const GAP_EXTEND = 3;
const UNKNOWN_BASE = 1;
const LEAST_MISMATCH = 2;
const FULL_QUALITY = 40;
const IMPOSSIBLE = 1 << 24;

/** A mismatch costs 2 to 6: the surer the sequencer was of the base, the more. */
function substitutionCost(base: string, quality: number, referenceBase: string): number {
  if (base === 'N' || referenceBase === 'N') return UNKNOWN_BASE;
  if (base === referenceBase) return 0;
  return LEAST_MISMATCH + Math.floor(Math.min(quality, FULL_QUALITY) / 10);
}

/** The cheapest alignment between two diagonals, both included; undefined if the read does not fit there. */
export function extend(read: Read, reference: string, low: number, high: number): Alignment | undefined {
  const { bases, qualities } = read;
  const width = high - low + 1;
  // Cell `row * width + column` aligns the first `row` bases, up to reference position `row + low + column`.
  const best = new Int32Array((bases.length + 1) * width).fill(IMPOSSIBLE);
  const inserting = best.slice();
  const deleting = best.slice();

  for (let row = 0; row <= bases.length; row++) {
    const lastColumn = Math.min(width - 1, reference.length - row - low);
    for (let column = Math.max(0, -row - low); column <= lastColumn; column++) {
      const cell = row * width + column;
      if (row === 0) {
        best[cell] = 0;
        continue;
      }
      const above = cell - width;
      if (column + 1 < width) inserting[cell] = Math.min(best[above + 1] + GAP_OPEN, inserting[above + 1]) + GAP_EXTEND;
      if (column > 0) deleting[cell] = Math.min(best[cell - 1] + GAP_OPEN, deleting[cell - 1]) + GAP_EXTEND;
      const cost = substitutionCost(bases[row - 1], qualities[row - 1], reference.charAt(row + low + column - 1));
      best[cell] = Math.min(best[above] + cost, inserting[cell], deleting[cell]);
    }
  }

  const lastRow = best.subarray(bases.length * width);
  const penalty = Math.min(...lastRow);
  if (penalty >= IMPOSSIBLE) return undefined;

  // Going backwards and taking a gap only when it must puts each gap at its leftmost place.
  const operations: Operation[] = [];
  let row = bases.length;
  let column = lastRow.indexOf(penalty);
  let gap: Operation | undefined;
  while (row > 0) {
    const cell = row * width + column;
    if (gap === 'I') {
      operations.push(gap);
      if (inserting[cell] !== inserting[cell - width + 1] + GAP_EXTEND) gap = undefined;
      row--;
      column++;
    } else if (gap === 'D') {
      operations.push(gap);
      if (deleting[cell] !== deleting[cell - 1] + GAP_EXTEND) gap = undefined;
      column--;
    } else {
      const cost = substitutionCost(bases[row - 1], qualities[row - 1], reference.charAt(row + low + column - 1));
      if (best[cell] === best[cell - width] + cost) {
        operations.push(cost === 0 ? '=' : 'X');
        row--;
      } else {
        gap = best[cell] === inserting[cell] ? 'I' : 'D';
      }
    }
  }
  return { start: low + column, penalty, operations: operations.reverse() };
}
