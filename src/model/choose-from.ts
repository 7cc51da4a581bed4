import { UserError } from './user-error.js';

/** Checks names against those that the subject has. Without names, all of them. */
export function chooseFrom(file: string, kind: string, known: string[], names: string[] | undefined): string[] {
  // A flag's value is cut at its commas, also where a name holds one.
  for (const name of known.filter((name) => name.includes(','))) {
    const parts = name.split(',').map((part) => part.trim());
    const at = names?.findIndex((_, start) => parts.every((part, i) => names![start + i] === part)) ?? -1;
    if (at >= 0) names = names!.toSpliced(at, parts.length, name);
  }
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown === undefined) return names ? known.filter((name) => names.includes(name)) : known;
  throw new UserError(`there is no ${kind} "${unknown}"`, { file, cure: `Choose from: ${known.join(', ')}.` });
}
