import { UserError } from './user-error.js';

/** A flag's value is cut at its commas, also where a name holds one. Puts the known names together again. */
export function rejoined(pieces: string[], known: string[]): string[] {
  let names = pieces;
  for (const name of known.filter((name) => name.includes(','))) {
    const parts = name.split(',').map((part) => part.trim());
    const at = names.findIndex((_, start) => parts.every((part, i) => names[start + i] === part));
    if (at >= 0) names = names.toSpliced(at, parts.length, name);
  }
  return names;
}

/** Checks names against those that the subject has. Without names, all of them. */
export function chooseFrom(file: string, kind: string, known: string[], given: string[] | undefined): string[] {
  const names = given && rejoined(given, known);
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown === undefined) return names ? known.filter((name) => names.includes(name)) : known;
  throw new UserError(`there is no ${kind} "${unknown}"`, { file, cure: `Choose from: ${known.join(', ')}.` });
}
