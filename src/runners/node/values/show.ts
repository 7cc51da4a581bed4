// Inputs and outputs as people and JSON can read them.
import { inspect, types } from 'node:util';
import type { Shown } from '../../runner.js';

const LONGEST_TEXT = 2000;

/** Short enough for an error message. */
export function brief(value: unknown): string {
  const text = inspect(value, { depth: 6, maxArrayLength: 12, maxStringLength: 400, breakLength: 100, compact: 4 });
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)} … (${text.length} characters)` : text;
}

/** Collections become lists, and whatever else JSON lacks becomes a text. */
function asJson(value: unknown, within: unknown[]): unknown {
  if (value === undefined || value === null) return null;
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (typeof value !== 'object' || types.isRegExp(value) || types.isPromise(value)) return inspect(value);
  if (within.includes(value)) return '[Circular]';
  if (types.isDate(value)) return value.toJSON();
  if (types.isNativeError(value)) return `${value.name}: ${value.message}`;
  const inner = (item: unknown): unknown => asJson(item, [...within, value]);
  if (Array.isArray(value) || types.isMap(value) || types.isSet(value) || types.isTypedArray(value))
    return Array.from(value as Iterable<unknown>, inner);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
}

/** In full, and over many lines, so that two can be compared line by line. */
export function show(value: unknown): Shown {
  const text = inspect(value, {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
    breakLength: 72,
    getters: true,
  });
  return { value: asJson(value, []), text };
}
