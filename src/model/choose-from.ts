import { UserError } from './user-error.js';

/** Checks names against those that the subject has. Without names, all of them. */
export function chooseFrom(file: string, kind: string, known: string[], names: string[] | undefined): string[] {
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown === undefined) return names ? known.filter((name) => names.includes(name)) : known;
  throw new UserError(`there is no ${kind} "${unknown}"`, { file, cure: `Choose from: ${known.join(', ')}.` });
}
