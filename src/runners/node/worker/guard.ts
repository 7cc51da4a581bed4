// Ends the user's code when it hangs or exits, without losing the worker.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Steps } from '../limits.js';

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

interface Activity {
  halt?: Halt;
  stepsLeftAtHalt?: number;
  /** The first error that was thrown where no caller could catch it. */
  stray?: { error: unknown };
  timers: (() => void)[];
  end(): void;
}

/** A check, and within it at most one load or execution. */
const activities: Activity[] = [];

/** Ends what is being guarded. Should its code go on regardless, its next loop throws. */
export function stop(halt: Halt): Halt {
  const activity = activities.at(-1);
  if (activity) {
    activity.halt ??= halt;
    activity.stepsLeftAtHalt ??= steps.left;
    steps.left = 0;
    activity.end();
  }
  return halt;
}

/** Larger than any count, and still exact. */
const UNLIMITED = 2 ** 52;

/** Each turn of a loop in the user's code counts down `left`, and calls `lengthen` if no loop has gone on so long. */
export const steps = {
  left: UNLIMITED,
  longest: 0,
  longestAllowed: UNLIMITED,
  lengthen(): void {
    if (++steps.longest > steps.longestAllowed) steps.stop();
  },
  stop(): never {
    throw stop(new Halt('timeout', 'it ran past its budget of loop steps'));
  },
};

function tracked<Start extends (...parameters: never[]) => unknown>(
  start: Start,
  clear: (handle: never) => void,
): Start {
  return new Proxy(start, {
    apply: (_, self, parameters) => {
      const handle = Reflect.apply(start, self, parameters);
      activities.at(-1)?.timers.push(() => clear(handle as never));
      return handle;
    },
  });
}

/** The user's modules get these in place of the global ones, so that no timer fires into a later execution. */
export const timers = {
  setTimeout: tracked(setTimeout, clearTimeout),
  setInterval: tracked(setInterval, clearInterval),
  setImmediate: tracked(setImmediate, clearImmediate),
};

export function installGuard(): void {
  process.exit = (code) => {
    throw stop(new Halt('crashed', `it called process.exit(${code ?? ''})`));
  };
  const stray = (error: unknown): void => {
    const activity = activities.at(-1);
    if (!activity || error instanceof Halt) return;
    activity.stray ??= { error };
  };
  process.on('uncaughtException', stray).on('unhandledRejection', stray);
  // Node has nothing left to do, so what is being awaited will never happen.
  process.on('beforeExit', () => {
    if (activities.length === 0) return;
    const { stray, end } = activities.at(-1)!;
    if (stray) end();
    else stop(new Halt('timeout', 'it awaits a promise that nothing will settle'));
    setImmediate(() => {});
  });
}

export interface Guarded<T> {
  ending: Ending<T>;
  steps: Steps;
  /** Stops the timers that were kept. */
  clearTimers(): void;
}

/** Runs the user's code within a budget of loop steps, and stops its timers. Steps of a guard inside it do not count. */
export async function guarded<T>(
  budget: Steps,
  code: () => T | PromiseLike<T>,
  { keepTimers = false } = {},
): Promise<Guarded<T>> {
  const outerSteps = { ...steps };
  const allowed = Math.min(budget.total, UNLIMITED);
  Object.assign(steps, { left: allowed, longest: 0, longestAllowed: budget.longest });
  let ending: Ending<T> | undefined;
  const activity: Activity = { timers: [], end: () => {} };
  activities.push(activity);
  await new Promise<void>((end) => {
    activity.end = end;
    (async () => code())()
      .then(
        (value) => (ending = { value }),
        (error: unknown) => (ending = { error }),
      )
      .then(() => end());
  });
  const clearTimers = (): void => activity.timers.forEach((clear) => clear());
  if (!keepTimers) clearTimers();
  // Node reports a rejection that nobody handles only on its next turn.
  await nextTurn();
  activities.splice(activities.indexOf(activity), 1);
  const used = { total: allowed - (activity.stepsLeftAtHalt ?? steps.left), longest: steps.longest };
  Object.assign(steps, outerSteps);
  if (activity.halt) ending = { halt: activity.halt };
  else if (activity.stray && !(ending && 'error' in ending)) ending = activity.stray;
  return { ending: ending!, steps: used, clearTimers };
}
