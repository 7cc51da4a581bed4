// Finds where each line of a text stood in an earlier one, also when it has moved. This is Heckel's method: lines that
// occur once in each text are the same line, and so are equal neighbours of two that are.
import { crc32 } from 'node:zlib';

/** A few characters that stand for a line, where the text itself would take too much room. */
export const markOf = (line: string): string => (crc32(line.trim()) >>> 8).toString(36);

/** For each line of `after`, the index of the same line in `before`, or -1. Indentation does not count. */
function sameLines(before: string[], after: string[]): Int32Array {
  const [then, now] = [before, after].map((lines) => lines.map((line) => line.trim()));
  const origins = new Int32Array(now.length).fill(-1);
  const taken = new Uint8Array(then.length);
  const spread = (i: number, j: number, step: number): void => {
    for (; origins[i] === -1 && taken[j] === 0 && now[i] === then[j]; i += step, j += step) {
      [origins[i], taken[j]] = [j, 1];
    }
  };
  const [onceThen, onceNow] = [then, now].map((lines) => {
    const once = new Map<string, number>();
    lines.forEach((line, i) => once.set(line, once.has(line) ? -1 : i));
    return once;
  });
  for (const [line, i] of onceNow) {
    const j = onceThen.get(line) ?? -1;
    if (i >= 0 && j >= 0) [origins[i], taken[j]] = [j, 1];
  }
  spread(0, 0, 1);
  for (let i = 0; i < now.length; i++) if (origins[i] >= 0) spread(i + 1, origins[i] + 1, 1);
  spread(now.length - 1, then.length - 1, -1);
  for (let i = now.length - 1; i >= 0; i--) if (origins[i] >= 0) spread(i - 1, origins[i] - 1, -1);
  return origins;
}

/** Lines count from 1. */
export interface Comparison {
  /** By index in the later text. An edited line lies where the line was that it replaces, and a new one between two. */
  origins: number[];
  /** The lines of the later text that are new or edited, or that start a block which has moved. */
  changed: number[];
  /** The lines of the earlier text that are gone, with nothing in their place. */
  deleted: number[];
}

export function compareLines(before: string[], after: string[]): Comparison {
  const same = sameLines(before, after);
  const kept = new Set(same);
  const isGone = (j: number): boolean => j >= 0 && j < before.length && !kept.has(j);
  const origins = Array.from(same, (j) => j + 1);
  const changed: number[] = [];
  const replaced = new Set<number>();
  for (let start = 0, end = 1; start < after.length; start = end++) {
    if (same[start] >= 0) {
      if (start > 0 && same[start] < same[start - 1]) changed.push(start + 1);
      continue;
    }
    while (same[end] < 0) end++;
    // What a stretch replaces follows the line above it, or in a block that has moved, precedes the line below.
    const [above, below] = [same[start - 1] ?? -1, same[end] ?? before.length];
    const gone: number[] = [];
    for (let j = above + 1; isGone(j); j++) gone.push(j);
    if (gone.length === 0) for (let j = below - 1; isGone(j); j--) gone.unshift(j);
    for (let i = start; i < end; i++) {
      origins[i] = gone.length > 0 ? gone[Math.floor(((i - start) * gone.length) / (end - start))] + 1 : above + 1.5;
      changed.push(i + 1);
    }
    for (const j of gone.slice(0, end - start)) replaced.add(j);
  }
  return {
    origins,
    changed,
    deleted: [...before.keys()].filter((j) => isGone(j) && !replaced.has(j)).map((j) => j + 1),
  };
}
