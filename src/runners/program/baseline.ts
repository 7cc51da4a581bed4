// What the unmutated program does on a source set: that it passes, that it repeats itself, and how long it takes.
import { EXIT, UserError } from '../../model/user-error.js';
import { failureText } from '../node/failure-text.js';
import type { OpenSuite } from '../node/open-suite.js';
import { timeWarm, type Timing } from '../timing.js';
import type { ExecutionCache, Step } from './executions.js';
import type { Applied, Original } from './original.js';

export interface Recorded {
  set: string;
  inputKeys: string[];
  relations: Map<string, Applied>;
  /** By the key of their input. */
  executions: Map<string, Step>;
  dataFiles: string[];
}

/** Relations that take this long together spend it in new processes, which do not warm up, and are not timed again. */
const DEAR_MS = 200;

const stepsOf = ({ checks }: Applied): Step[] => checks.flatMap(({ steps }) => steps);

/** For each check: its outcome, and the keys of its executions' inputs and results. */
export const traceOf = ({ checks }: Applied): string[] =>
  checks.map(({ outcome, steps }) => [outcome, ...steps.flatMap(({ input, result }) => [input, result])].join());

function refuse({ file }: OpenSuite, cause: string, cure: string): UserError {
  return new UserError(`no campaign ran, because ${cause}`, { file, cure, exitCode: EXIT.baseline });
}

function demandPassing(suite: OpenSuite, applied: Applied[], when = ''): void {
  const [first, ...others] = applied.flatMap(({ failure }) => failure ?? []);
  if (!first) return;
  const also = others.length > 0 ? `Also failing: ${others.map(({ relation }) => `"${relation}"`).join(', ')}.\n` : '';
  const cause = `the unmutated subject fails its relations${when}:\n${failureText(suite, first)}\n${also}`;
  throw refuse(suite, cause, 'Mend the subject or the relation.');
}

export async function recordBaseline(
  suite: OpenSuite,
  original: Original,
  set: string,
  { width, screen }: { width: number; screen?: boolean },
): Promise<Recorded> {
  const [{ inputs, dataFiles }, cache] = await Promise.all([original.sources(set), original.newCache()]);
  const options = { cache, width, isStrict: true };
  const applied = await Promise.all(suite.relations.map((name) => original.apply(name, set, options)));
  demandPassing(suite, applied);
  const sources = screen ? await original.apply(undefined, set, options) : undefined;
  if (sources?.failure) {
    const { position, message } = sources.failure;
    const cause = `--screen executes the source inputs as they are, and input ${position + 1} of "${set}" fails: ${message}`;
    throw refuse(suite, cause, 'Leave out --screen, or that input.');
  }
  const all = sources ? [...applied, sources] : applied;
  return {
    set,
    inputKeys: inputs.map(({ key }) => key),
    relations: new Map(suite.relations.map((name, i) => [name, applied[i]])),
    executions: new Map(all.flatMap(stepsOf).map((step) => [step.input, step])),
    dataFiles: [...dataFiles, ...applied.flatMap(({ checks }) => checks.flatMap((check) => check.dataFiles))],
  };
}

function demandRepetition(
  suite: OpenSuite,
  { set, relations, executions }: Recorded,
  name: string,
  again: Applied,
): void {
  const where = (position: number): string => `"${name}" on input ${position + 1} of source set "${set}"`;
  const isOther = ({ input, result }: Step): boolean =>
    executions.has(input) && executions.get(input)!.result !== result;
  const unsteady = again.checks.findIndex(({ steps, outcome }) => outcome !== 'crashed' && steps.some(isOther));
  if (unsteady >= 0) {
    const cure =
      'Keep clocks, unseeded randomness and the paths of `program` and `scratch` out of what `subject` returns.';
    throw refuse(suite, `the subject gave two different outputs for one input, in ${where(unsteady)}`, cure);
  }
  demandPassing(suite, [again], ' when they run again');
  const before = traceOf(relations.get(name)!);
  const other = traceOf(again).findIndex((trace, position) => trace !== before[position]);
  if (other < 0) return;
  const cure = "Draw from the relation's own `random`, and keep no state between checks.";
  throw refuse(suite, `${where(other)} did not run the same inputs twice`, cure);
}

/**
 * Runs the relations again, one execution at a time, and demands the same results. In each round the relations share
 * executions, and each is charged for all that it asks for.
 */
export async function timeRelations(suite: OpenSuite, original: Original, recorded: Recorded): Promise<Timing[]> {
  const rounds: ExecutionCache[] = [];
  const once = async (name: string, round: number): Promise<number> => {
    const cache = (rounds[round] ??= await original.newCache());
    const again = await original.apply(name, recorded.set, { cache, width: 1, isStrict: true });
    demandRepetition(suite, recorded, name, again);
    return again.timeMs;
  };
  const cold = suite.relations.map((name) => recorded.relations.get(name)!.timeMs);
  const warm: number[] = [];
  for (const name of suite.relations) warm.push(await once(name, 0));
  const warmMs = warm.reduce((sum, ms) => sum + ms);
  // The first time they ran side by side, which slows them all alike.
  const slowing = cold.reduce((sum, ms) => sum + ms) / warmMs;
  const timings: Timing[] = [];
  for (const [i, name] of suite.relations.entries()) {
    let round = 0;
    if (warmMs >= DEAR_MS) timings.push({ timeMs: warm[i], scatterMs: Math.abs(cold[i] / slowing - warm[i]) });
    else timings.push(await timeWarm(() => once(name, ++round), [cold[i], warm[i]]));
  }
  return timings;
}
