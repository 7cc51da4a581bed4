// Which code a relation runs through, and so which mutants it may reach.
import type { SubjectClass } from './modules.js';
import type { Hits } from './worker.js';

/** Stands for every line of a class; see Places.java. */
const ANY_LINE = -1;

/** Where a mutant lies. With neither lines nor a method, it may be anywhere in its files. */
export interface Site {
  files: string[];
  lines?: [first: number, last: number];
  method?: string;
}

export class Reach {
  private readonly byFile = new Map<string, Set<number | string>>();

  /** `isRough` is for a relation that takes another path each time: it may reach anything in the files that it uses. */
  constructor(
    subject: Map<string, SubjectClass>,
    runs: Hits[],
    private readonly isRough = false,
  ) {
    for (const [className, places] of runs.flatMap((hits) => Object.entries(hits))) {
      const { file, hasLines } = subject.get(className) ?? {};
      if (file === undefined) continue;
      const known = this.byFile.get(file) ?? this.byFile.set(file, new Set()).get(file)!;
      if (!hasLines) known.add(ANY_LINE);
      for (const place of places) known.add(typeof place === 'number' ? place : place.split('(')[0]);
    }
  }

  get isEmpty(): boolean {
    return this.byFile.size === 0;
  }

  /** It never says no wrongly. Running the mutant settles the rest. */
  mayReach({ files, lines, method }: Site): boolean {
    return files.some((file) => {
      const places = this.byFile.get(file);
      if (!places) return false;
      if (this.isRough || places.has(ANY_LINE)) return true;
      // A lambda cannot run before the method that makes it.
      if (!lines) return method === undefined || places.has(method);
      for (let line = lines[0]; line <= lines[1]; line++) if (places.has(line)) return true;
      return false;
    });
  }
}
