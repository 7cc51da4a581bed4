// Tells which functions may have variables of their own, out of every snapshot's sight.
import { CAPTURE, TOP_LEVEL_MARK } from '../program.js';
import { sourceOf } from '../values/packed-format.js';
import { isObject } from './built-ins.js';

export const isOwnClosure = (callable: unknown): boolean => !sourceOf(callable).includes(TOP_LEVEL_MARK);

const captures = new WeakMap<object, unknown[]>();
Object.defineProperty(globalThis, CAPTURE, {
  value: (closure: object, values: unknown[]) => (captures.set(closure, values), closure),
});

/**
 * The functions that a relation holds, if it holds nothing else but primitives. Relations often come from a helper, as in
 * `keepsTheTotal((sales) => sales.toReversed())`.
 */
export function functionsHeldBy(relation: object): object[] | undefined {
  if (!isOwnClosure(relation)) return [];
  const held = captures.get(relation)?.filter(isObject);
  return held?.every((value) => typeof value === 'function' && !isOwnClosure(value)) ? held : undefined;
}
