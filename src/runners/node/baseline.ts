// Makes sure that the unmutated subject passes every relation twice with the same outputs, and records how.
import { EXIT, UserError } from '../../model/user-error.js';
import { failureText } from './failure-text.js';
import { prepare, type OpenSuite } from './open-suite.js';
import type { Context } from './protocol.js';
import { runAgain, runRelation, traceOf, type Attempt, type RelationRun } from './relation-run.js';
import type { Packed } from './values/packed-format.js';

export interface Baseline {
  set: string;
  inputKeys: string[];
  /** Left out when they must be made in the load that uses them. */
  inputs?: Packed[];
  /** In the order of the suite's relations. */
  runs: RelationRun[];
  dataFiles: string[];
  /** Whether the inputs differ each time they are made. */
  isUnsteady: boolean;
}

/** Of the inputs and outputs of one source set. Each worker holds them all. */
const KEPT_BYTES = 32 * 2 ** 20;

function refuse({ file }: OpenSuite, cause: string, cure: string): UserError {
  return new UserError(`no campaign ran, because ${cause}`, { file, cure, exitCode: EXIT.baseline });
}

function demandPassed(suite: OpenSuite, attempts: Attempt[]): RelationRun[] {
  const [first, ...others] = attempts.flatMap((attempt) => ('failed' in attempt ? attempt.failed : []));
  if (!first) return attempts as RelationRun[];
  const also = others.length > 0 ? `Also failing: ${others.map(({ relation }) => `"${relation}"`).join(', ')}.\n` : '';
  const cause = `the unmutated subject fails its relations:\n${failureText(suite, first)}\n${also}`;
  throw refuse(suite, cause, 'Mend the subject or the relation.');
}

function demandSameTrace(suite: OpenSuite, { set, relation, record }: RelationRun, again: RelationRun): void {
  const [first, second] = [traceOf(record), traceOf(again.record)];
  const position = first.findIndex((check, i) => check.join() !== second[i]?.join());
  if (position < 0) return;
  const where = `"${relation}" on input ${position + 1} of source set "${set}"`;
  const at = first[position].findIndex((key, i) => i > 0 && key !== second[position]?.[i]);
  if (at > 0 && at % 2 === 0) {
    const cure = 'Keep clocks and unseeded randomness out of the output, for instance by trimming it in `subject`.';
    throw refuse(suite, `the subject gave two different outputs for one input, in ${where}`, cure);
  }
  throw refuse(
    suite,
    `${where} did not run the same inputs twice`,
    "Draw from the relation's own `random`, and read no clock.",
  );
}

/** Relations run many of the same inputs, and a worker needs each only once. */
function shareValues(runs: RelationRun[]): void {
  const values = new Map<string, Packed>();
  const shared = (packed?: Packed): Packed | undefined =>
    packed && (values.get(packed.key) ?? (values.set(packed.key, packed), packed));
  for (const call of runs.flatMap(({ record }) => record.checks.flatMap(({ calls }) => calls)))
    [call.input, call.output] = [shared(call.input), shared(call.output)];
}

async function makeInputs(suite: OpenSuite, set: string): Promise<Omit<Baseline, 'runs'>> {
  const { inputs, isPure, dataFiles } = await prepare(suite, { kind: 'sources', set });
  const remade = await prepare(suite, { kind: 'sources', set });
  const inputKeys = inputs.map(({ key }) => key);
  const isUnsteady = inputKeys.join() !== remade.inputs.map(({ key }) => key).join();
  const isPortable = inputs.every(({ problem }) => problem === undefined);
  return { set, inputKeys, inputs: isPortable && (isPure || isUnsteady) ? inputs : undefined, dataFiles, isUnsteady };
}

async function record(suite: OpenSuite, made: Omit<Baseline, 'runs'>): Promise<Baseline> {
  const keptBytes = KEPT_BYTES / suite.relations.length;
  const attempts = await Promise.all(
    suite.relations.map((relation) => runRelation(suite, { set: made.set, relation, keptBytes })),
  );
  const runs = demandPassed(suite, attempts);
  // Backwards, so that no relation leans on an earlier one unnoticed.
  const again = await Promise.all(runs.toReversed().map((run) => runAgain(suite, run, suite.context)));
  demandPassed(suite, again.reverse()).forEach((other, i) => demandSameTrace(suite, runs[i], other));
  shareValues(runs);
  const dataFiles = new Set([...suite.dataFiles, ...made.dataFiles, ...runs.flatMap((run) => run.record.dataFiles)]);
  return { ...made, runs, dataFiles: [...dataFiles] };
}

/** All are awaited, so that the error is that of the first and not of the quickest. */
async function allInOrder<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  const results: T[] = [];
  for (const promise of promises) results.push(await promise);
  return results;
}

export async function recordBaselines(suite: OpenSuite, sets: string[]): Promise<Baseline[]> {
  const made = await allInOrder(sets.map((set) => makeInputs(suite, set)));
  const pinned: Context['pinned'] = Object.create(null);
  for (const { set, inputs, isUnsteady } of made) if (isUnsteady && inputs) pinned![set] = inputs;
  if (Object.keys(pinned!).length > 0) suite.context = { ...suite.context, pinned };
  return allInOrder(made.map((inputs) => record(suite, inputs)));
}

/** Repeats a relation on modules with probes. Gives nothing unless they did exactly what the plain ones did. */
export async function probedRun(
  suite: OpenSuite,
  run: RelationRun,
  context: Context,
): Promise<RelationRun['record'] | undefined> {
  const probed = await runAgain(suite, run, context).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
  });
  return probed && 'record' in probed && traceOf(probed.record).join(';') === traceOf(run.record).join(';')
    ? probed.record
    : undefined;
}
