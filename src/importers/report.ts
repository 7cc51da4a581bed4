// What every format's reader yields: mutants, tests and the verdicts that the report really gives.
import type { Campaign, Mutant, MutantStatus } from '../model/campaign.js';
import { digest } from '../model/digest.js';
import type { Outcome } from '../model/outcome.js';
import { LIMITS, pastLimit } from './input/limits.js';
import { detached } from './input/text.js';
import type { ReportedTest } from './test-name.js';

/** When several verdicts fall into one cell, the later in this list stands. */
export const PRECEDENCE = [
  'unreached',
  'skipped',
  'held',
  'unknown',
  'timeout',
  'crashed',
  'failed',
  'violated',
] as const satisfies Outcome[];

export const RANK = Object.fromEntries(PRECEDENCE.map((outcome, rank) => [outcome, rank])) as Record<Outcome, number>;

/** One test's outcome as a small number, since a report can hold millions. */
export function verdict(test: number, outcome: Outcome): number {
  return (test << 3) | RANK[outcome];
}

export const testOf = (packed: number): number => packed >> 3;
export const rankOf = (packed: number): number => packed & 7;

export interface ReportedMutant {
  mutant: Mutant;
  /** Made by `verdict`. */
  verdicts: number[];
  /** The outcome of each of the report's tests that has no verdict. */
  others: Outcome;
  /** `killed` only when the report names no killer, since the killers may be left out of the relations. */
  status?: MutantStatus;
  changed?: boolean;
}

/** One run of a mutation tool. */
export class Report {
  readonly tests: ReportedTest[] = [];
  readonly mutants: ReportedMutant[] = [];
  /** By test. */
  readonly timesMs = new Map<number, number>();
  /** By the mutants' `file`, where the report itself holds the source. */
  readonly sources = new Map<string, string>();
  /** Why the matrix is not full, and the setting that would fill it. */
  readonly gaps = new Set<string>();
  /** False where the tool lists its tests in another order on every run. */
  ordered = true;
  /** Where the report says which campaign it is. */
  identity?: Pick<Campaign, 'subject' | 'engine' | 'sources' | 'revision' | 'scope'>;
  private readonly positions = new Map<string, number>();

  constructor(readonly file: string) {}

  findTest(name: string): number | undefined {
    return this.positions.get(name);
  }

  /** The position of a test, which is added when new. */
  test(name: string, parse: (name: string) => ReportedTest, line?: number): number {
    const known = this.positions.get(name);
    if (known !== undefined) return known;
    if (name.length > LIMITS.name) throw pastLimit('name', this.file, line);
    const copy = detached(name);
    this.positions.set(copy, this.tests.length);
    return this.tests.push(parse(copy.normalize())) - 1;
  }
}

/** Returns a function that names mutants by content, and tells equal ones apart by the order in which it sees them. */
export function keyMaker(): (...content: (string | undefined)[]) => string {
  const seen = new Map<string, number>();
  return (...parts) => {
    const content = parts.map((part) => part?.normalize());
    const text = content.join('\0');
    const occurrence = seen.get(text) ?? 0;
    seen.set(text, occurrence + 1);
    return digest(...content, occurrence);
  };
}

/** Where Java keeps a class, below the source root. */
export function javaFile(className: string, sourceFile?: string): string {
  const parts = className.split('.');
  const own = parts.pop()!;
  return [...parts, sourceFile ?? `${own.replace(/(?<=.)\$.*/, '')}.java`].join('/');
}
