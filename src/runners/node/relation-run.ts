// Applies one relation to the unmutated subject, in the quickest way that gives what a new process would.
import type { CellName } from '../runner.js';
import { failureOfDeath, type FailedCheck } from './failure-text.js';
import type { OpenSuite } from './open-suite.js';
import { PLAIN } from './pool.js';
import type { Context, RelationJob, RelationRecord } from './protocol.js';
import { Unfit, WorkerDeath, type WorkerOptions } from './worker-process.js';

/** A relation that has run, and how it must run again. */
export interface RelationRun extends CellName {
  record: RelationRecord;
  /** Set when it needs a new process each time: the reason, or nothing if the user asked for it. */
  plain?: { reason?: string };
  /** Names the state because of which it holds only on freshly loaded modules. */
  leansOn?: string;
}

export type Attempt = RelationRun | { failed: FailedCheck; wallMs: number; state?: string; isPlain: boolean };

type Request = Omit<RelationJob, 'kind'>;

/** For each check: its outcome, and the keys of its executions' inputs and results. */
export const traceOf = ({ checks }: RelationRecord): string[][] =>
  checks.map(({ outcome, calls }) => [outcome, ...calls.flatMap(({ key, resultKey }) => [key, resultKey])]);

export const wayOf = ({ plain }: Pick<RelationRun, 'plain'>): Partial<WorkerOptions> | undefined => plain && PLAIN;

async function attempt(
  { pool }: OpenSuite,
  context: Context,
  request: Request,
  own?: Partial<WorkerOptions>,
): Promise<Attempt> {
  const { relation, set } = request;
  const isPlain = own?.isPlain ?? false;
  try {
    const record = await pool.perform(context, { kind: 'relation', ...request }, own);
    const { failure, outcome, wallMs, state } = record;
    return failure
      ? { failed: { ...failure, relation, set, outcome }, wallMs, state, isPlain }
      : { set, relation, record };
  } catch (error) {
    if (!(error instanceof WorkerDeath)) throw error;
    return { failed: failureOfDeath(error, relation, set), wallMs: 0, isPlain };
  }
}

/** As it ran before, perhaps on other modules. */
export async function runAgain(suite: OpenSuite, run: RelationRun, context: Context): Promise<Attempt> {
  const request = { set: run.set, relation: run.relation, freshModules: run.record.freshModules };
  try {
    return await attempt(suite, context, request, wayOf(run));
  } catch (error) {
    if (!(error instanceof Unfit)) throw error;
    return attempt(suite, context, request, PLAIN);
  }
}

/** A failure that comes and goes is the relation's own, and another way of running it must not explain it away. */
async function secondOpinion(
  suite: OpenSuite,
  request: Request,
  first: Extract<Attempt, { failed: unknown }>,
): Promise<Attempt> {
  const quietly = (isPlain: boolean, freshModules?: boolean, position = request.position): Promise<Attempt> =>
    attempt(suite, suite.context, { ...request, freshModules, position }, { isPlain, showOutput: false }).catch(
      (error: unknown) => {
        if (error instanceof Unfit) return first;
        throw error;
      },
    );
  const failsAlike = (other: Attempt): boolean => 'failed' in other && other.failed.position === first.failed.position;
  const holds = (other: Attempt): other is RelationRun => 'record' in other;

  const plain = first.isPlain ? first : await quietly(true);
  if (holds(plain)) {
    if (!holds(await quietly(true))) return first;
    const reason = `"${request.relation}" fails where modules are loaded more than once`;
    // A worker of its own has met no earlier relation, whose traces may be what the first one showed.
    const isRepeated = failsAlike(await quietly(false)) || failsAlike(await attempt(suite, suite.context, request));
    return isRepeated ? { ...plain, plain: { reason } } : first;
  }
  const state = first.state ?? plain.state;
  if (state === undefined || !failsAlike(plain)) return plain;
  // Loading for each execution is slow, and most failures show again in the one check that failed.
  if (!holds(await quietly(first.isPlain, true, first.failed.position))) return plain;
  const fresh = await quietly(first.isPlain, true);
  if (!holds(fresh) || !holds(await quietly(first.isPlain, true)) || !failsAlike(await quietly(true))) return plain;
  return { ...fresh, leansOn: state };
}

export async function runRelation(suite: OpenSuite, request: Request): Promise<Attempt> {
  let { plain } = suite;
  const first = await attempt(suite, suite.context, request, wayOf(suite)).catch((error: unknown) => {
    if (!(error instanceof Unfit)) throw error;
    plain = { reason: error.message };
    return attempt(suite, suite.context, request, PLAIN);
  });
  // Waiting for a hang a second time would tell nothing new.
  const last =
    'failed' in first && first.failed.outcome !== 'timeout' ? await secondOpinion(suite, request, first) : first;
  return 'record' in last ? { plain, ...last } : last;
}

/** One line for the relations that hold only on fresh modules, or nothing. */
export function freshModulesNote(runs: RelationRun[]): string | undefined {
  const leaning = runs.filter(({ leansOn }) => leansOn !== undefined);
  if (leaning.length === 0) return undefined;
  const names = [...new Set(leaning.map(({ relation }) => `"${relation}"`))];
  const states = [...new Set(leaning.map(({ leansOn }) => leansOn))].join(', ');
  const [verb, them] = names.length === 1 ? ['holds', 'it'] : ['hold', 'them'];
  return `${names.join(', ')} ${verb} only if each execution gets freshly loaded modules, because of state in ${states}. That is how morphrank runs ${them}; in one process of your own, ${names.length === 1 ? 'it fails' : 'they fail'}. If that is no bug, reset the state in \`subject\`.`;
}
