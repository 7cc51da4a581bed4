// Makes sure that the unmutated subject passes every relation twice with the same outputs, and records how.
import { EXIT, UserError } from '../../model/user-error.js';
import { failureOfDeath, failureText, type FailedCheck } from './failure-text.js';
import { prepare, type OpenSuite } from './open-suite.js';
import type { Pass, PassJob, Recording } from './protocol.js';
import { WorkerDeath } from './worker-process.js';

export interface Baseline extends Recording {
  set: string;
  /** Each relation's time in the subject, with no cache: the shorter of the two passes. */
  timesMs: Map<string, number>;
  dataFiles: string[];
  warnings: string[];
}

/** A relation that skips at least this share of its inputs says little. */
const MOSTLY = 0.8;

/** For each check: its outcome, and the keys of its executions' inputs and results. */
export function traceOf({ relations, executions }: Pass, relation: string): string[][] {
  return relations
    .get(relation)!
    .checks.map((check) => [
      check.outcome,
      ...check.executions.flatMap((i) => [executions[i].key, executions[i].resultKey]),
    ]);
}

function refuse({ file }: OpenSuite, cause: string, cure: string): UserError {
  return new UserError(`no campaign ran, because ${cause}`, { file, cure, exitCode: EXIT.baseline });
}

async function passOrRefuse(suite: OpenSuite, set: string, job: Omit<PassJob, 'kind'>): Promise<Pass> {
  let failures: FailedCheck[];
  try {
    const pass = await suite.pool.perform(suite.context, { kind: 'pass', ...job });
    failures = [...pass.relations].flatMap(([relation, { outcome, failure }]) =>
      failure ? { ...failure, relation, set, outcome } : [],
    );
    if (failures.length === 0) return pass;
  } catch (error) {
    if (!(error instanceof WorkerDeath)) throw error;
    failures = [failureOfDeath(error, error.entry?.relation ?? job.relations[0], set)];
  }
  const [first, ...others] = failures;
  const also = others.length > 0 ? `Also failing: ${others.map(({ relation }) => `"${relation}"`).join(', ')}.\n` : '';
  const cause = `the unmutated subject fails its relations:\n${failureText(suite, first)}\n${also}`;
  throw refuse(suite, cause, 'Mend the subject or the relation.');
}

function demandSameTraces(suite: OpenSuite, set: string, passes: Pass[]): void {
  const results = new Map<string, string>();
  for (const relation of suite.relations) {
    const where = (position: number): string => `"${relation}" on input ${position + 1} of source set "${set}"`;
    const [first, second] = passes.map((pass) => traceOf(pass, relation));
    first.forEach((check, position) => {
      for (const trace of [check, second[position]]) {
        for (let i = 1; i < trace.length; i += 2) {
          if ((results.get(trace[i]) ?? trace[i + 1]) !== trace[i + 1]) {
            const cure =
              'Keep clocks and unseeded randomness out of the output, for instance by trimming it in `subject`.';
            throw refuse(suite, `the subject gave two different outputs for one input, in ${where(position)}`, cure);
          }
          results.set(trace[i], trace[i + 1]);
        }
      }
      if (check.join() === second[position].join()) return;
      const cure = "Draw from the relation's own `random`, and keep no state between checks.";
      throw refuse(suite, `${where(position)} did not run the same inputs twice`, cure);
    });
  }
}

function idleWarnings(set: string, { relations }: Pass): string[] {
  return [...relations].flatMap(([name, { checks }]) => {
    const skipped = checks.filter(({ outcome }) => outcome === 'skipped').length;
    if (skipped >= MOSTLY * checks.length) {
      const count = `${skipped} of the ${checks.length} inputs`;
      return `"${name}" skips ${count} of source set "${set}", so it can catch little. Add inputs that meet its assumption.`;
    }
    const isIdle = checks.every(({ executions }) => executions.length === 0);
    return isIdle ? `"${name}" never calls \`run\` on source set "${set}", so it gets no time and no coverage.` : [];
  });
}

export async function recordBaseline(suite: OpenSuite, set: string): Promise<Baseline> {
  const { relations } = suite;
  const { inputs, dataFiles } = await prepare(suite, { kind: 'sources', set });
  const pass = await passOrRefuse(suite, set, { inputs, relations, keepValues: true });
  // Backwards, so that no relation is timed only while the compiler warms up, and none leans on an earlier one.
  const again = await passOrRefuse(suite, set, { inputs, relations: relations.toReversed() });
  demandSameTraces(suite, set, [pass, again]);

  const warnings = idleWarnings(set, pass);
  const remade = await prepare(suite, { kind: 'sources', set });
  if (inputs.map(({ key }) => key).join() !== remade.inputs.map(({ key }) => key).join()) {
    warnings.push(
      `Source set "${set}" differs each time it is made, so this run cannot be replayed, resumed or reused. Draw from the \`random\` that its function gets.`,
    );
  }
  const timeOf = (name: string): number => Math.min(...[pass, again].map((it) => it.relations.get(name)!.timeMs));
  return {
    set,
    inputs,
    pass,
    timesMs: new Map(relations.map((name) => [name, timeOf(name)])),
    dataFiles: [...new Set([...suite.dataFiles, ...dataFiles, ...pass.dataFiles])],
    warnings,
  };
}

/** Repeats the baseline on instrumented modules. Gives nothing unless they did exactly what the plain ones did. */
export async function meteredPass(
  suite: OpenSuite,
  { inputs, pass: plain }: Baseline,
  metered: PassJob['metered'],
): Promise<Pass | undefined> {
  const { relations } = suite;
  try {
    const pass = await suite.pool.perform(suite.context, { kind: 'pass', inputs, relations, metered });
    return relations.every((name) => traceOf(pass, name).join(';') === traceOf(plain, name).join(';'))
      ? pass
      : undefined;
  } catch (error) {
    if (error instanceof WorkerDeath || error instanceof UserError) return undefined;
    throw error;
  }
}
