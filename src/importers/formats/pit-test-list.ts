// PIT joins test names with a pipe, and does not escape the pipes inside a name.

/** Whether a name stops inside brackets. */
export function isOpen(name: string): boolean {
  let depth = 0;
  for (const character of name) {
    if (character === '[' || character === '(') depth++;
    else if (character === ']' || character === ')') depth--;
  }
  return depth > 0;
}

/** Whether a name ends in the arguments of an invocation, `p.T.[1] a, b`, which may hold anything. */
export function endsInArguments(name: string): boolean {
  return /\.\[\d+\] /.test(name);
}

const CLASS_PREFIX = /^(?:[\p{Ll}_][\p{L}\p{N}_$]*\.)*\p{Lu}[\p{L}\p{N}_$]*\.(?=[\p{L}_[])/u;

function continues(name: string, next: string): boolean {
  if (!/^[\p{L}_$]/u.test(next)) return true;
  if (!isOpen(name) && !endsInArguments(name)) return false;
  const own = CLASS_PREFIX.exec(name)?.[0];
  const following = CLASS_PREFIX.exec(next)?.[0];
  // JUnit 4 ends each name with its class, so a piece that ends with ours and starts with another is ours.
  return following === undefined || (own !== undefined && following !== own && next.endsWith(`](${own.slice(0, -1)})`));
}

/** Puts together again the names that splitting at every pipe has cut. */
export function rejoin(pieces: string[], longest: number): string[] {
  const names: string[] = [];
  for (const piece of pieces) {
    const last = names.at(-1);
    if (last !== undefined && last.length <= longest && continues(last, piece)) names[names.length - 1] += `|${piece}`;
    else names.push(piece);
  }
  return names;
}
