// PIT names a change in words and gives no source. This puts its words and other engines' source text in the same terms.
import type { Mutant } from '../../model/campaign.js';
import { editOf, tokenize } from './tokens.js';

/** A kind of change. `doubtful` marks one that the text only suggests. */
export interface ChangeKind {
  kind: string;
  doubtful?: boolean;
}

const OPERATORS = new Map(
  Object.entries({
    addition: '+',
    subtraction: '-',
    multiplication: '*',
    division: '/',
    modulus: '%',
    and: '&',
    or: '|',
    xor: '^',
    'shift left': '<<',
    'shift right': '>>',
    'unsigned shift right': '>>>',
  }),
);

const value = (code: string): string =>
  tokenize(code.toLowerCase())
    .map(({ text }) => text)
    .join('');

const DESCRIPTIONS: [RegExp, (...groups: string[]) => string][] = [
  [/^changed conditional boundary/i, () => 'boundary'],
  [/^negated conditional/i, () => 'negation'],
  [/^removed conditional - replaced (equality|comparison) check with (true|false)/i, (check, to) => `${check} ${to}`],
  [/^changed increment/i, () => 'increment'],
  [/^removed increment/i, () => 'no increment'],
  [/^removed negation/i, () => 'no minus'],
  [/^removed call to .*::(\S+)/i, (method) => `no call ${method}`],
  [/^removed assignment to member variable (\S+)/i, (field) => `no assignment ${field}`],
  [/^substituted (\S+) with (\S+)/i, (from, to) => `literal ${value(from)} ${value(to)}`],
  [/^replaced (?:\w+ )?return (?:value )?with (\S+) for/i, (to) => `return ${value(to)}`],
  [
    /^replaced (?:integer |long |float |double |bitwise )?([a-z ]+) with ([a-z ]+)$/i,
    (from, to) => `operator ${OPERATORS.get(from.toLowerCase())} ${OPERATORS.get(to.toLowerCase())}`,
  ],
];

/** PIT's CSV has no descriptions, but these mutators make only one kind of change. */
const MUTATORS = new Map([
  ['ConditionalsBoundaryMutator', 'boundary'],
  ['NegateConditionalsMutator', 'negation'],
  ['IncrementsMutator', 'increment'],
  ['InvertNegsMutator', 'no minus'],
]);

export function describedKinds({ description = '', operator = '' }: Mutant): ChangeKind[] {
  for (const [pattern, name] of DESCRIPTIONS) {
    const match = pattern.exec(description);
    if (match) return [{ kind: name(...match.slice(1)) }];
  }
  const kind = MUTATORS.get(operator);
  return kind ? [{ kind }] : [];
}

const SWAPS = new Map(
  Object.entries({
    boundary: ['< <=', '<= <', '> >=', '>= >'],
    negation: ['== !=', '!= ==', '< >=', '>= <', '> <=', '<= >'],
    increment: ['++ --', '-- ++'],
  }).flatMap(([kind, swaps]) => swaps.map((swap) => [swap, kind])),
);
const ARITHMETIC = /^([-+*/%&|^]|<<|>>>?)=?$/;
const CONSTANT = /^(-?[\d.]+|null|true|false|"")$/;

/** The name of the call that a statement ends with. */
function calledMethod(statement: string): string | undefined {
  let flat = statement.replace(/"(?:\\.|[^"\\])*"/g, '');
  for (let last = ''; last !== flat;) [last, flat] = [flat, flat.replace(/\([^()]*\)/g, '#')];
  return /^(?!return\b|throw\b)[^={]*?([\w$]+)\s*#\s*;?\s*$/.exec(flat.trim())?.[1];
}

function deletionKinds(original: string, tokens: string[]): ChangeKind[] {
  const method = calledMethod(original);
  if (method) return [{ kind: `no call ${method}` }];
  if (tokens.length === 2 && tokens.some((text) => text === '++' || text === '--')) return [{ kind: 'no increment' }];
  // PIT still evaluates the right side.
  const assignment = tokens.indexOf('=');
  return assignment > 0 ? [{ kind: `no assignment ${tokens[assignment - 1]}`, doubtful: true }] : [];
}

/** The kinds of PIT mutant that could make this change. `besideOr` says that its place holds an `||`. */
export function writtenKinds({ original = '', replacement = '', operator }: Mutant, besideOr: boolean): ChangeKind[] {
  const { before, after, removed, inserted } = editOf(original, replacement);
  const [from, to, whole] = [removed.join(''), inserted.join(''), after.join('')];
  if (after.length === 0) return deletionKinds(original, before);
  if (after[0] === 'return' && CONSTANT.test(whole.slice('return'.length))) return [{ kind: `return ${after[1]}` }];

  const compound = before.some((text) => text === '&&' || text === '||');
  const swap = SWAPS.get(`${from} ${to}`);
  if (swap) return [{ kind: swap }];
  if (from === '' && to === '!' && !compound) return [{ kind: 'negation' }];
  if (before[0] === '-' && from === '-' && (to === '' || to === '+')) return [{ kind: 'no minus' }];
  if (ARITHMETIC.test(from) && ARITHMETIC.test(to)) {
    return [{ kind: `operator ${from.replace('=', '')} ${to.replace('=', '')}` }];
  }
  if (!CONSTANT.test(whole)) return [];

  // Only the text of the expression is known, not whether it is all that a `return` returns.
  const returned = { kind: `return ${whole}`, doubtful: operator !== 'EVR' };
  if (CONSTANT.test(before.join(''))) return [{ kind: `literal ${before.join('')} ${whole}` }, returned];
  if (compound || operator === 'EVR' || (whole !== 'true' && whole !== 'false')) return [returned];
  // Left of an `||` the compiler turns the jump round, so PIT's "true" may be the source's false.
  const check = before.some((text) => /^[<>]=?$/.test(text)) ? 'comparison' : 'equality';
  const values = besideOr ? ['true', 'false'] : [whole];
  return [...values.map((constant) => ({ kind: `${check} ${constant}`, doubtful: besideOr })), returned];
}
