// Runs each relation on the unmutated subject, and finds the cheapest way of running it that gives a new JVM's answer.
import { listed } from '../../importers/wording.js';
import { EXIT, UserError } from '../../model/user-error.js';
import { describeFailure } from './failure-text.js';
import type { Module, SubjectClass } from './modules.js';
import type { Pool, Seat } from './pool.js';
import { Reach } from './reach.js';
import type { Relation } from './relations.js';
import { FIRST_LIMIT_MS, type Execution, type Hits, type Limits, type Result, type Trace } from './worker.js';

/** A mutant may take 100 times the steps of the original, 10 times its time, and keep twice what it allocates. These are added. */
const SPARE = { subjectSteps: 1_000_000, otherSteps: 20_000_000, ms: 5000, bytes: 64 * 2 ** 20 };
/** A relation that has failed once must then pass this often. One that fails half the time gets through once in 256. */
const PROOFS = 8;

/** One relation on one source set. */
export interface Column {
  relation: Relation;
  set: string;
  /** On the unmutated subject. */
  outcome: 'held' | 'skipped';
  /** As `class#method` with descriptor, in the subject and in the project's other classes. */
  methods: string[];
  reach: Reach;
  /** The source files whose classes it runs where no mutant gets to. */
  escaped: Set<string>;
  limits: Limits;
  /** Where restoring static state is as good as loading the classes anew. `initialisers` is what ran ahead. */
  warm?: { ahead: string[]; initialisers: Reach };
  /** It leaves something in the JVM that makes it fail the next time. */
  needsOwnJvm: boolean;
}

export interface Context {
  file: string;
  pool: Pool;
  subject: Map<string, SubjectClass>;
  /** Whether messages name the source set. */
  namesSets: boolean;
  warn(message: string): void;
}

type Traced = Result & Trace;
type Observed = Pick<Column, 'relation' | 'set' | 'needsOwnJvm'> & { first: Traced };

const passes = ({ outcome }: Result): boolean => outcome === 'held' || outcome === 'skipped';

export function unmutated({ relation, set }: Pick<Column, 'relation' | 'set'>): Execution {
  return { test: relation.test, set, limits: { ms: FIRST_LIMIT_MS }, explain: true };
}

export function refusal(
  { file, namesSets }: Context,
  { relation, set }: Pick<Column, 'relation' | 'set'>,
  failure: Result,
  isFlaky: boolean,
): UserError {
  const which = `The relation "${relation.name}"${namesSets ? ` on source set "${set}"` : ''}`;
  const [what, cure] = isFlaky
    ? [
        'is flaky: on the unmutated code it passes in some runs and fails in others',
        'Seed its randomness, and keep clocks, threads and leftover files out of it',
      ]
    : ['fails on the unmutated code', 'Mend the code or the relation'];
  const leaveOut = `or leave it out with --tests '!${relation.test.className}#${relation.test.method}'`;
  const cause = `${which} ${what}:\n${describeFailure(failure).text}\n`;
  return new UserError(cause, { file, cure: `${cure}, ${leaveOut}.`, exitCode: EXIT.baseline });
}

function trace(seat: Seat, on: Omit<Observed, 'first'>, ahead?: string[]): Promise<Traced> {
  const execution = { ...unmutated(on), describe: true, ahead };
  return seat.run(on.relation.module, execution, on.needsOwnJvm) as Promise<Traced>;
}

/** After a failure with new classes. Either the relation is flaky, or it depends on state of the JVM itself. */
async function proveInOwnJvms(context: Context, seat: Seat, on: Observed, proofs: number): Promise<void> {
  on.needsOwnJvm = true;
  for (let run = 0; run < proofs; run++) {
    const result = await trace(seat, on);
    if (!passes(result)) throw refusal(context, on, result, passes(on.first));
    on.first = result;
  }
}

async function observe(context: Context, seat: Seat, relation: Relation, set: string): Promise<Observed> {
  const on = { relation, set, needsOwnJvm: false };
  const observed = { ...on, first: await trace(seat, on) };
  if (observed.first.outcome === 'timeout') throw refusal(context, on, observed.first, false);
  if (!passes(observed.first)) await proveInOwnJvms(context, seat, observed, PROOFS);
  return observed;
}

const placesOf = (...runs: Hits[]): Set<string> =>
  new Set(
    runs.flatMap((hits) => Object.entries(hits).flatMap(([name, places]) => places.map((at) => `${name}#${at}`))),
  );

/** Whether a run did what the first did, apart from the static initialisers that ran ahead of it. */
function isAlike(first: Traced, other: Traced): boolean {
  if (other.outcome !== first.outcome) return false;
  const [expected, own] = [placesOf(first.hits), placesOf(other.hits)];
  const ahead = placesOf(other.initialisersHits ?? {});
  return (
    first.subjectSteps - first.initialiserSteps === other.subjectSteps - other.initialiserSteps &&
    [...own].every((place) => expected.has(place)) &&
    [...expected].every((place) => own.has(place) || ahead.has(place))
  );
}

/** Runs the relation again: in the warm world, and if it behaves otherwise there, with new classes. */
async function settle(
  context: Context,
  seat: Seat,
  on: Observed,
  ahead: string[],
): Promise<Column & { varies: boolean }> {
  const { subject } = context;
  const runs: Traced[] = [];
  let warm: Column['warm'];
  if (!on.needsOwnJvm) {
    const second = await trace(seat, on, on.first.stateful && ahead);
    if (second.warm && isAlike(on.first, second))
      warm = { ahead, initialisers: new Reach(subject, [second.initialisersHits!]) };
    else if (!second.warm) runs.push(second);
    const wanted = warm ? 0 : passes(second) ? 1 : PROOFS;
    while (runs.length < wanted && runs.every(passes)) runs.push(await trace(seat, on));
    if (!runs.every(passes)) await proveInOwnJvms(context, seat, on, PROOFS);
  }
  const { relation, set, needsOwnJvm, first } = on;
  const others = needsOwnJvm ? [] : runs;
  const varies = others.some((run) => !isAlike(first, run));
  const most = (of: 'subjectSteps' | 'otherSteps' | 'bytes' | 'ms'): number =>
    Math.max(...[first, ...others].map((run) => run[of]));
  return {
    relation,
    set,
    needsOwnJvm,
    warm,
    varies,
    outcome: first.outcome as Column['outcome'],
    methods: [...placesOf(first.hits)].filter((place) => place.includes('(')),
    reach: new Reach(
      subject,
      [first, ...others].map(({ hits }) => hits),
      varies,
    ),
    escaped: new Set(first.escaped?.map((name) => subject.get(name)!.file)),
    limits: {
      subjectSteps: SPARE.subjectSteps + 100 * most('subjectSteps'),
      otherSteps: SPARE.otherSteps + 100 * most('otherSteps'),
      bytes: SPARE.bytes + 2 * most('bytes'),
      ms: Math.round(SPARE.ms + 10 * most('ms')),
    },
  };
}

/** In the order of the relations. Refuses a relation that fails, or fails at times. */
export async function recordBaseline(context: Context, relations: Relation[], set: string): Promise<Column[]> {
  const { pool, warn } = context;
  const observed = await Promise.all(
    relations.map((relation) => pool.use((seat) => observe(context, seat, relation, set))),
  );
  const ahead = new Map<Module, string[]>();
  for (const { relation, first, needsOwnJvm } of observed) {
    const own = needsOwnJvm ? [] : (first.stateful ?? []);
    ahead.set(relation.module, [...new Set([...(ahead.get(relation.module) ?? []), ...own])]);
  }
  const columns = await Promise.all(
    observed.map((on) => pool.use((seat) => settle(context, seat, on, ahead.get(on.relation.module)!))),
  );

  const tell = (test: (column: (typeof columns)[0]) => boolean, what: string): void => {
    const names = columns.filter(test).map(({ relation }) => relation.name);
    if (names.length > 0)
      warn(`${context.namesSets ? `On source set "${set}", these` : 'These'} relations ${what}: ${listed(names, 3)}.`);
  };
  tell(
    ({ outcome }) => outcome === 'skipped',
    'check nothing, because they are disabled or an assumption is never met',
  );
  tell(
    ({ escaped }) => escaped.size > 0,
    'run classes under test in another JVM or class loader, where no mutant gets to, so their cells for those classes are unknown',
  );
  tell(
    ({ outcome, reach, escaped }) => outcome === 'held' && reach.isEmpty && escaped.size === 0,
    'run none of the classes under test',
  );
  tell(({ varies }) => varies, 'take another path in each run, so their cells may not repeat; seed their randomness');
  tell(({ needsOwnJvm }) => needsOwnJvm, 'pass only in a new JVM, so each of their cells gets one, which is slow');
  return columns;
}
