// One name for a change of source code, however much code around it an engine replaces.
import type { Mutant } from '../../model/campaign.js';
import { editOf, tokenize, type Token } from './tokens.js';

/** A part of a mutant's original, from `offset` on, and what takes its place. */
interface Part {
  offset: number;
  original: string;
  replacement: string;
}

export const hasLogic = ({ original = '' }: { original?: string }): boolean =>
  original.includes('&&') || original.includes('||');

const spelled = (code: string): string =>
  tokenize(code)
    .map(({ text }) => text)
    .join(' ');

/** The operands and the operator of an `&&` or `||`, if the code is one. */
function splitLogic(code: string): { operator: string; left: string; right: string; rightAt: number } | undefined {
  const last = new Map<string, Token>();
  let depth = 0;
  for (const token of tokenize(code, { punctuation: true })) {
    if ('([{'.includes(token.text)) depth++;
    else if (')]}'.includes(token.text)) depth--;
    else if (depth === 0 && /^(\?\??|=>|,|;|[^=!<>]*=)$/.test(token.text)) return undefined;
    else if (depth === 0) last.set(token.text, token);
  }
  if (last.size === 0 && /^\s*\([^]*\)\s*$/.test(code) && !/\)\s*\(/.test(code)) {
    return splitLogic(code.replace('(', ' ').replace(/\)\s*$/, ''));
  }
  const token = last.get('||') ?? last.get('&&');
  if (!token) return undefined;
  const rightAt = token.offset + 2;
  return { operator: token.text, left: code.slice(0, token.offset), right: code.slice(rightAt), rightAt };
}

/** `a && b → b` is `a → true`, and `a && b → false` is `a → false`. Likewise for `||`. */
function narrowed(part: Part): Part {
  const logic = hasLogic(part) && splitLogic(part.original);
  if (!logic) return part;
  const { operator, left, right, rightAt } = logic;
  const [neutral, decisive] = operator === '&&' ? ['true', 'false'] : ['false', 'true'];
  const after = spelled(part.replacement);
  if (after === decisive) return narrowed({ ...part, original: left });
  if (after === spelled(right)) return narrowed({ ...part, original: left, replacement: neutral });
  if (after === spelled(left))
    return narrowed({ offset: part.offset + rightAt, original: right, replacement: neutral });
  return part;
}

/** The smallest edit, at its place in the file. The mutant must have a line, a column and both texts. */
export function anchoredEdit(mutant: Mutant): { line: number; text: string } | undefined {
  const part = narrowed({ offset: 0, original: mutant.original!, replacement: mutant.replacement! });
  const { before, removed, inserted, offset } = editOf(part.original, part.replacement);
  if (removed.length + inserted.length === 0) return undefined;
  const lines = mutant.original!.slice(0, part.offset + offset).split('\n');
  const column = lines.at(-1)!.length + (lines.length > 1 ? 1 : mutant.column!);
  const line = (mutant.line ?? 0) + lines.length - 1;
  const [from, to] = [removed.join(' '), inserted.join(' ')];
  // Turning a minus sign into a plus sign is deleting it.
  const unsigned = before[0] === '-' && from === '-' && to === '+' && offset === part.original.indexOf('-');
  return { line, text: [mutant.file, line, column, from, unsigned ? '' : to].join('\n') };
}
