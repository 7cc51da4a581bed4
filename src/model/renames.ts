// Recognises a relation that was renamed, by the signature of its code.

/** Each relation's signature, or null where its code cannot be told apart. */
export type Signed = ReadonlyMap<string, string | null>;

/** By signature, the one relation that has it. */
export function signedOnce(relations: Signed): Map<string, string | undefined> {
  const names = new Map<string, string | undefined>();
  for (const [name, signature] of relations) {
    if (signature !== null) names.set(signature, names.has(signature) ? undefined : name);
  }
  return names;
}

/** The present name of each earlier relation whose name is no longer its own. */
export function renamesBetween(then: Signed, now: Signed): Map<string, string> {
  const present = signedOnce(now);
  const renames = new Map<string, string>();
  for (const [signature, former] of signedOnce(then)) {
    const name = present.get(signature);
    if (former !== undefined && name !== undefined && name !== former) renames.set(former, name);
  }
  for (const name of [...renames.values()]) {
    if (then.has(name) && !renames.has(name)) renames.set(name, `${name} (former)`);
  }
  return renames;
}
