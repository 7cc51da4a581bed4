// Puts a mutant's function in force in a load of the unmutated modules, or finds that only a load of its own will do.
import { types } from 'node:util';
import { SWAP } from '../program.js';
import type { Swap } from '../protocol.js';
import { Halt, stop } from './guard.js';

type Body = (this: unknown, ...parameters: unknown[]) => unknown;

/** A swapped function takes more of the stack, so deep recursion would overflow it too early. */
const MOST_DEPTH = 100;
const [LOADING, NONE] = [-1, 0];

/** The functions that ran during a load. They may have left unmutated closures behind. */
const entered = new Set<number>();
/** How to evaluate code in each module of the latest load. */
const evaluators = new Map<string, ((code: string) => Body) | undefined>();
let active: Swap | undefined;
let depth = 0;
let refused = false;

/** What guarded modules call. */
const hooks = {
  site: NONE,
  body: undefined as Body | undefined,
  enter(site: number): false {
    entered.add(site);
    return false;
  },
  offer(path: string, evaluate: (code: string) => Body): void {
    // A module that is loaded twice has two sets of variables.
    evaluators.set(path, evaluators.has(path) || hooks.site !== LOADING ? undefined : evaluate);
    if (active?.path === path) refused = true;
  },
};
Object.defineProperty(globalThis, SWAP, { value: hooks });

export async function notingFunctions<T>(load: () => Promise<T>): Promise<T> {
  swapOut();
  evaluators.clear();
  hooks.site = LOADING;
  try {
    return await load();
  } finally {
    hooks.site = NONE;
  }
}

function limited(body: Body): Body {
  return function (...parameters) {
    try {
      if (++depth <= MOST_DEPTH) return body.apply(this, parameters);
      refused = true;
      throw stop(new Halt('crashed', 'it recurses'));
    } finally {
      depth--;
    }
  };
}

export const runsDuringLoad = ({ site }: Swap): boolean => entered.has(site);

/** Tells whether it could be done. */
export function swapIn(swap: Swap): boolean {
  if (active === swap) return true;
  swapOut();
  const evaluate = evaluators.get(swap.path);
  if (!evaluate || runsDuringLoad(swap)) return false;
  try {
    hooks.body = limited(evaluate(swap.code));
  } catch {
    // Node may have been told to evaluate no strings.
    return false;
  }
  [active, hooks.site, depth] = [swap, swap.site, 0];
  return true;
}

export function swapOut(): void {
  [active, hooks.site, refused] = [undefined, NONE, false];
}

/** Guards make every frame a little larger, so only a load without them can tell whether the stack overflows. */
export function noteThrown(error: unknown): void {
  if (active && types.isNativeError(error) && error.message === 'Maximum call stack size exceeded') refused = true;
}

/** Whether what ran since `swapIn` may differ from what the mutant's own load would do. */
export const isSwapSpoiled = (): boolean => refused;
