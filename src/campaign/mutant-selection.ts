// Which mutants a run is about: those of its engines, cut down by `--since`, `--covered` and `--sample`.
import { relative, sep } from 'node:path';
import type { Mutant, RunFacts, Scope } from '../model/campaign.js';
import { digest } from '../model/digest.js';
import type { Runner } from '../runners/runner.js';
import { changedLines } from '../system/git.js';

export interface MutantChoice {
  /** Draws so many mutants of each engine, from those that some relation reaches. */
  sample?: number;
  /** A git revision. Only lines that have changed since then are mutated. */
  since?: string;
  /** Leaves out the mutants that it rejects. */
  isCovered?: (mutant: Mutant) => boolean;
}

export interface EngineMutants extends Pick<RunFacts, 'pool'> {
  engine: string;
  scope: Scope;
  mutants: Mutant[];
}

/** Draws by a hash of each key, so that an edit elsewhere leaves most of a sample as it was. */
function sampleOf(mutants: Mutant[], size: number, seed: number): Mutant[] {
  const lots = mutants.map(({ key }) => digest(seed, key));
  const last = lots.toSorted()[size - 1];
  return mutants.filter((_, i) => lots[i] <= last);
}

/** A mutant with no source file in the project lies on no changed line. */
function onChangedLines(runner: Runner, mutants: Mutant[], since: string): Mutant[] {
  const { folder } = runner.subject;
  const paths = new Map<string | undefined, string>();
  for (const file of new Set(mutants.map(({ file }) => file))) {
    const path = file && runner.sourceOf(file)?.path;
    if (path) paths.set(file, relative(folder, path).split(sep).join('/'));
  }
  const isChanged = changedLines(folder, [...paths.values()], since);
  return mutants.filter(
    ({ file, line, endLine }) => paths.has(file) && [line, endLine].some((at) => at && isChanged(paths.get(file)!, at)),
  );
}

/** By engine. */
export async function makeMutants(runner: Runner, engines: string[]): Promise<Map<string, Mutant[]>> {
  const made = new Map<string, Mutant[]>();
  for (const engine of engines) made.set(engine, await runner.mutants(engine));
  return made;
}

export async function selectMutants(
  runner: Runner,
  made: Map<string, Mutant[]>,
  { since, sample = Infinity, isCovered = () => true }: MutantChoice,
): Promise<EngineMutants[]> {
  const engines = [...made].map(([engine, all]) => {
    const chosen = since === undefined ? all : onChangedLines(runner, all, since);
    return { engine, chosen, covered: chosen.filter((mutant) => isCovered(mutant)) };
  });
  // One question for all engines, since the answer costs a pass over the relations.
  const tooMany = engines.flatMap(({ covered }) => (covered.length > sample ? covered : []));
  const reached = new Set(tooMany.length > 0 && runner.reached ? await runner.reached(tooMany) : tooMany);
  return engines.map(({ engine, chosen, covered }) => {
    const isSampled = covered.length > sample;
    const left = isSampled ? covered.filter((mutant) => reached.has(mutant)) : covered;
    const mutants = left.length > sample ? sampleOf(left, sample, runner.subject.seed) : left;
    const pool =
      left.length < chosen.length ? { unreached: chosen.length - left.length, reached: left.length } : undefined;
    return {
      engine,
      mutants,
      pool,
      scope: since !== undefined ? 'since' : mutants.length < chosen.length ? 'sample' : 'full',
    };
  });
}
