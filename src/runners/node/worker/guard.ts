// Ends the user's code when it hangs or exits, without losing the worker.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';
import type { Steps } from '../limits.js';
import { STEPS } from '../program.js';

/** Thrown into the user's code. Catching it changes nothing. */
export class Halt extends Error {
  constructor(
    readonly outcome: 'timeout' | 'crashed',
    message: string,
  ) {
    super(message);
  }
}

export type Ending<T> = { value: T } | { error: unknown } | { halt: Halt };

// The user's code may put fakes in place of these.
const { setImmediate } = timers;
export const now = performance.now.bind(performance);
export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Larger than any count, and still exact. */
const UNLIMITED = 2 ** 52;

/** V8 counts down a small integer without allocating, so a budget is handed out in portions. */
const PORTION = 2 ** 29;

let [reserve, longestAllowed] = [UNLIMITED, UNLIMITED];

/**
 * Each turn of a loop in the user's code counts down `left` and calls `runOut` below zero. It calls `lengthen` if no loop
 * has gone on so long.
 */
const steps = {
  left: 0,
  longest: 0,
  lengthen(): void {
    if (++steps.longest > longestAllowed) overrun();
  },
  runOut(): void {
    if (reserve <= 0) overrun();
    allow(stepsLeft());
  },
};
Object.defineProperty(globalThis, STEPS, { value: steps });

const stepsLeft = (): number => reserve + steps.left;

function allow(count: number): void {
  steps.left = Math.min(count, PORTION) | 0;
  reserve = Math.floor(count) - steps.left;
}

function overrun(): never {
  throw stop(new Halt('timeout', 'it ran past its budget of loop steps'));
}

/** The loads and checks that are under way. A load lies inside a check when each execution gets fresh modules. */
const activities: { halt?: Halt; end(ending: Ending<never>): void }[] = [];
/** The first error that was thrown where no caller could catch it. */
let stray: { error: unknown } | undefined;

export const halted = (): Halt | undefined => activities.at(-1)?.halt;

/** Ends what is being guarded. Should its code go on regardless, its next loop throws. */
export function stop(halt: Halt): Halt {
  const activity = activities.at(-1);
  if (activity) {
    activity.end({ halt: (activity.halt ??= halt) });
    allow(0);
  }
  return halt;
}

/** Gives the code that follows a budget of its own. The result ends that, and tells the steps that were taken. */
export function beginBudget(budget: Steps): () => Steps {
  const outer = { left: stepsLeft(), longest: steps.longest, longestAllowed };
  const allowed = Math.floor(Math.min(budget.total, UNLIMITED));
  allow(allowed);
  steps.longest = 0;
  longestAllowed = budget.longest;
  return () => {
    const used = { total: allowed - stepsLeft(), longest: steps.longest };
    allow(halted() ? 0 : outer.left);
    steps.longest = outer.longest;
    longestAllowed = outer.longestAllowed;
    return used;
  };
}

/** For an execution that starts while another is under way. */
export function extendBudget({ total }: Steps): void {
  allow(Math.min(stepsLeft() + total, UNLIMITED));
}

const started = new Map<{ _destroyed?: boolean }, (handle: never) => void>();

export function hasTimers(): boolean {
  for (const handle of started.keys()) if (handle._destroyed) started.delete(handle);
  return started.size > 0;
}

/** Stops the timers of the user's code, and gives an error that it left unhandled, if there is one. */
export async function windDown(): Promise<{ error: unknown } | undefined> {
  const clear = (): void => (started.forEach((clear, handle) => clear(handle as never)), started.clear());
  clear();
  // Node reports a rejection that nobody handles only on its next turn.
  await nextTurn();
  clear();
  const found = stray;
  stray = undefined;
  return found;
}

export function installGuard(): void {
  for (const kind of ['Timeout', 'Interval', 'Immediate'] as const) {
    const clear = timers[`clear${kind}`];
    const tracked = new Proxy(timers[`set${kind}`], {
      apply(start, self, parameters) {
        const handle = Reflect.apply(start, self, parameters);
        if (started.set(handle, clear).size % 1024 === 0) hasTimers();
        return handle;
      },
    });
    for (const owner of [timers, globalThis]) Object.assign(owner, { [`set${kind}`]: tracked });
  }
  process.exit = (code) => {
    throw stop(new Halt('crashed', `it called process.exit(${code ?? ''})`));
  };
  syncBuiltinESMExports();
  for (const event of ['uncaughtException', 'unhandledRejection'] as const) {
    process.on(event as 'uncaughtException', (error: unknown) => {
      // A program that listens for these itself goes on, as it would alone.
      if (error instanceof Halt || process.listenerCount(event) > 1) return;
      if (event === 'unhandledRejection' && process.listenerCount('uncaughtException') > 1) throw error;
      stray ??= { error };
      activities.at(-1)?.end({ error });
    });
  }
  // Node has nothing left to do, so what is being awaited will never happen.
  process.on('beforeExit', () => {
    if (activities.length === 0) return;
    stop(new Halt('timeout', 'it awaits a promise that nothing will settle'));
    setImmediate(() => {});
  });
  // A reader of `check` may have closed its pipe, which is no fault of the subject.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}

/** Runs the user's code within a budget of loop steps. Steps under a budget inside it do not count. */
export async function guarded<T>(
  budget: Steps,
  code: () => T | PromiseLike<T>,
): Promise<{ ending: Ending<T>; steps: Steps }> {
  const endBudget = beginBudget(budget);
  const ending = await new Promise<Ending<T>>((end) => {
    activities.push({ end });
    (async () => code())().then(
      (value) => end({ value }),
      (error: unknown) => end({ error }),
    );
  });
  // What was halted may have callbacks waiting, and they must still find no steps left.
  if ('halt' in ending) await nextTurn();
  activities.pop();
  return { ending, steps: endBudget() };
}
