// Copies of inputs, and the refusal of those that cannot be copied.
import { UserError } from '../../../model/user-error.js';
import { pack } from './pack.js';
import type { Names } from './packed-format.js';
import { unpack } from './unpack.js';

export function uncopyableInput(where: string, problem: string): UserError {
  return new UserError(`${where} holds ${problem}, so each execution cannot get its own copy`, {
    cure: 'Pass plain data, and build that part inside `subject`.',
  });
}

/** A deep copy for use in the same process. Instances keep their classes; functions are shared. */
export function copyValue<T>(value: T): T {
  const callables: unknown[] = [];
  const names: Names = {
    nameOf: (part) => (typeof part === 'function' ? String(callables.push(part) - 1) : undefined),
    lookUp: (name) => callables[Number(name)],
  };
  const packed = pack(value, names);
  if (packed.problem) throw uncopyableInput('an input', packed.problem);
  return unpack(packed, names) as T;
}
