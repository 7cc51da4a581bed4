// Notices what the user's code adds to the global object and to the commonest built-ins, and takes it away again.

/** A plain assignment can reach these by accident, as in `(table[word] ??= {})[tag] = 1` for the word "constructor". */
const OWNERS: object[] = [globalThis, Object, Object.prototype, Array.prototype, String.prototype, Function.prototype];

/** What Node and packages put there. Packages are not loaded again, so it has to stay. */
const kept = OWNERS.map((owner) => new Set(Object.keys(owner)));

type Addition = [owner: number, key: string];

function additions(): Addition[] {
  const added: Addition[] = [];
  for (let i = 0; i < OWNERS.length; i++)
    for (const key of Object.keys(OWNERS[i])) if (!kept[i].has(key)) added.push([i, key]);
  return added;
}

/** Keys and values, in turn. */
export const addedToBuiltIns = (): unknown[] => additions().flatMap(([i, key]) => [key, Reflect.get(OWNERS[i], key)]);

export function restoreBuiltIns(): void {
  for (const [i, key] of additions()) Reflect.deleteProperty(OWNERS[i], key);
}

/** Call it before a package loads, and its result afterwards. */
export function keepingAdditions(): () => void {
  const before = new Set(additions().map(String));
  return () => {
    for (const [i, key] of additions()) if (!before.has(String([i, key]))) kept[i].add(key);
  };
}
