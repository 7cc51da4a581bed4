// The cells of one mutant: lay it over a copy of the program, build that, and run the relations.
import { combinedOutcome, hasFailed, type Outcome } from '../../model/outcome.js';
import { clockBudget, firstClockBudget } from '../node/limits.js';
import type { OpenSuite } from '../node/open-suite.js';
import type { Cell, CellName, Judge } from '../runner.js';
import { isClassFile } from '../supplied/exported-files.js';
import type { SuppliedMutant } from '../supplied/supplied-mutant.js';
import type { Recorded } from './baseline.js';
import { ExecutionCache, type Allowance, type Step } from './executions.js';
import type { Original } from './original.js';
import type { Station, Stations } from './station.js';

export interface Judging {
  suite: OpenSuite;
  stations: Stations;
  original: Original;
  screen?: boolean;
  warn(message: string): void;
}

const SET_ASIDE: Cell = { outcome: 'unknown', changed: false };
/** A check may call `run` ten times as often as it does on the original, and so often more. */
const SPARE_EXECUTIONS = 100;
/** When so many mutants have all changed nothing, they hardly reach the subject. */
const TOO_MANY_UNCHANGED = 5;

const longest = (times: number[]): number => times.reduce((most, ms) => Math.max(most, ms), 0);

/** Gives the cache for its executions, or nothing if it does not build. */
export async function buildMutant(
  { suite, original, warn }: Judging,
  station: Station,
  mutant: SuppliedMutant,
): Promise<ExecutionCache | undefined> {
  const files = [...mutant.files()];
  const copy = station.copy.reset();
  copy.lay(files);
  // The original may have been up to date, so its time says little.
  const budgetMs = firstClockBudget(suite.limits) + 10 * original.buildMs;
  const { failure, isLate } = await station.build(copy.path, budgetMs);
  if (isLate) warn(`${mutant.label} counts as nonviable, because its build did not end: ${failure}.`);
  if (failure !== undefined) return undefined;
  // A compiler writes over a mutated class.
  if (suite.program!.build) copy.lay(files.filter(([name]) => isClassFile(name)));
  return new ExecutionCache(copy.path, suite.cache);
}

/** Nothing where no result is seen to differ, and some cannot be compared. */
function hasChanged({ executions }: Recorded, steps: Step[]): boolean | undefined {
  const pairs = steps.map(({ input, result }) => [result, executions.get(input)?.result]);
  if (pairs.some(([ours, theirs]) => ours && theirs && ours !== theirs)) return true;
  return pairs.every(([ours, theirs]) => ours && theirs) ? false : undefined;
}

export class ProgramJudge implements Judge<SuppliedMutant> {
  subjectMs = 0;
  private readonly allowances = new Map<string, Allowance>();
  private unchanged = 0;
  private hasSeenChange = false;

  constructor(
    private readonly judging: Judging,
    private readonly baselines: Map<string, Recorded>,
  ) {
    const { limits } = judging.suite;
    for (const [set, { relations, executions }] of baselines) {
      const checks = [...relations.values()].flatMap((applied) => applied.checks);
      const longestMs = longest([...executions.values()].map(({ timeMs }) => timeMs));
      this.allowances.set(set, {
        ownMs: clockBudget(limits, longest(checks.map(({ ownMs }) => ownMs))),
        executionMs: (key) => clockBudget(limits, executions.get(key)?.timeMs ?? longestMs),
        executions: SPARE_EXECUTIONS + 10 * longest(checks.map(({ steps }) => steps.length)),
      });
    }
  }

  /** Without a relation, executes the source inputs until one is not as it was. */
  private async cell(station: Station, cache: ExecutionCache, set: string, relation?: string): Promise<Cell> {
    const recorded = this.baselines.get(set)!;
    const outcomes: Outcome[] = [];
    let changed: boolean | undefined = false;
    for (const [position, key] of recorded.inputKeys.entries()) {
      const { outcome, steps } = await station.check(
        { set, relation, position },
        cache,
        this.allowances.get(set)!,
        key,
      );
      outcomes.push(outcome);
      const here = hasChanged(recorded, steps);
      if (changed !== true && here !== false) changed = here;
      if (hasFailed(outcome) || (relation === undefined && changed !== false)) break;
    }
    return { outcome: combinedOutcome(outcomes), changed };
  }

  cells(mutant: SuppliedMutant, names: CellName[]): Promise<Cell[] | undefined> {
    return this.judging.stations.lend(async (station) => {
      const cache = await buildMutant(this.judging, station, mutant);
      if (!cache) return undefined;
      const setAside = new Set<string>();
      for (const set of this.judging.screen ? new Set(names.map((name) => name.set)) : [])
        if ((await this.cell(station, cache, set)).changed === false) setAside.add(set);
      const cells: Cell[] = [];
      for (const { set, relation } of names)
        cells.push(setAside.has(set) ? SET_ASIDE : await this.cell(station, cache, set, relation));
      this.subjectMs += cache.spentMs;
      if (cells.every(({ changed }) => changed === false)) this.unchanged++;
      else this.hasSeenChange = true;
      return cells;
    });
  }

  async finish(): Promise<void> {
    if (this.hasSeenChange || this.unchanged < TOO_MANY_UNCHANGED) return;
    this.judging.warn(
      `None of ${this.unchanged} mutants changed an output. Check that \`subject\` starts the copy in \`program\` ` +
        'for each execution, and that `build` makes it again from the files that the mutants change.',
    );
  }
}
