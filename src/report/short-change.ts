// A mutant's change, cut to fit a table's column.
import { changeOf } from '../model/fate.js';

/** Characters that stay before the first difference. */
const CONTEXT = 8;

function clip(characters: string[], width: number): string {
  return characters.length > width ? `${characters.slice(0, width - 1).join('')}…` : characters.join('');
}

/** Each side is cut to `width` by itself, and first loses the start that both share, so the difference stays in view. */
export function shortChange(mutant: Parameters<typeof changeOf>[0], width: number): string {
  const [before, after] = [mutant.original, mutant.replacement].map((code) => [...(code ?? '').replace(/\s+/g, ' ')]);
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  const skipped =
    shared > width - CONTEXT ? Math.min(shared - CONTEXT, Math.max(before.length, after.length) - width + 1) : 0;
  const side = (code: string[]): string => clip(skipped > 1 ? ['…', ...code.slice(skipped)] : code, width);
  const original = mutant.original && side(before);
  const replacement = mutant.replacement && side(after);
  return clip([...changeOf({ ...mutant, original, replacement })], 2 * width + 3);
}
