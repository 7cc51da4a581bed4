// What `explain` prints.
import { functionOf, standingText } from '../analysis/blind-spots.js';
import type { Context, Example, Explanation } from '../model/explanation.js';
import { changeOf, placeOf } from '../model/fate.js';
import { OUTCOMES } from '../model/outcome.js';
import { isScattered } from '../model/source-place.js';
import { nameOf } from './campaign-name.js';
import { firstDifference, firstLines, outputDiff, shortValue } from './output-diff.js';
import { formatTable } from './terminal.js';

const CODE_LINES = 12;
const VALUE_LINES = 30;
/** A suite of tests can have hundreds; those that noticed something come first. */
const RELATIONS = 30;

const indented = (lines: string[]): string => lines.map((line) => `  ${line}`.trimEnd()).join('\n');

function contextText({ line, before, original, mutated, after }: Context, change: string): string {
  const [first, last] = [line + before.length, line + before.length + original.length];
  const width = String(last + after.length).length;
  const numbered = (sign: string, lines: string[], from?: number): string[] =>
    firstLines(lines, CODE_LINES).map((text, i) => {
      const number = from === undefined || text !== lines[i] ? '' : from + i;
      return `${sign} ${String(number).padStart(width)}  ${shortValue(text, 1)[0]}`.trimEnd();
    });
  const inWords = `${/^\s*/.exec(original[0] ?? '')![0]}^ ${change}`;
  return [
    ...numbered(' ', before, line),
    ...numbered(mutated ? '-' : '>', original, first),
    ...(mutated ? numbered('+', mutated) : numbered(' ', [inWords])),
    ...numbered(' ', after, last),
  ].join('\n');
}

/** A patch of several places may span a whole file, so only its changed lines are shown. */
function scatteredText(original: string, replacement: string): string {
  const replacements = replacement.split(/\n?^…$\n?/m);
  const signed = (sign: string, code = ''): string[] =>
    code === '' ? [] : shortValue(code, CODE_LINES).map((line) => `${sign} ${line}`);
  const places = original.split(/\n?^…$\n?/m).map((code, i) => [...signed('-', code), ...signed('+', replacements[i])]);
  return places.map((lines) => lines.join('\n')).join('\n  …\n');
}

function changeText({ mutant, context }: Explanation): string {
  const [original, replacement] = [mutant.original ?? '', mutant.replacement ?? ''];
  if (!context?.mutated && isScattered({ original, replacement })) return scatteredText(original, replacement);
  const change = changeOf(mutant) || (mutant.operator ?? 'The report does not tell the change.');
  if (context) return contextText(context, change);
  return `${indented(shortValue(change, 1))}\nThe store has no source to show it in.`;
}

function outcomesText({ campaigns, cells }: Explanation): string {
  const byRelation = new Map<string, Map<number, number>>();
  for (const { relation, campaign, outcome } of cells) {
    byRelation.set(relation, (byRelation.get(relation) ?? new Map()).set(campaign, OUTCOMES.indexOf(outcome)));
  }
  const strongest = (outcomes: Map<number, number>): number => Math.min(...outcomes.values());
  const sorted = [...byRelation].sort(([, a], [, b]) => strongest(a) - strongest(b));
  const rows = sorted.map(([relation, outcomes]) => [
    ...campaigns.map(({ id }) => OUTCOMES[outcomes.get(id)!]),
    relation,
  ]);
  const heads = campaigns.length === 1 ? ['outcome'] : campaigns.map(({ sources }) => `on ${sources}`);
  const table = formatTable([...heads, 'relation'], rows.slice(0, RELATIONS));
  return rows.length > RELATIONS ? `${table}\n… and ${rows.length - RELATIONS} more; --json has them all.` : table;
}

function exampleText({ set, position, input, original, mutated }: Example): string[] {
  const diff = outputDiff(original.text, mutated.text, VALUE_LINES);
  const [path] = shortValue(firstDifference(original.value, mutated.value), 1);
  const parts = [
    `The smallest source input whose output changes (${set}, input ${position}):\n${indented(shortValue(input.text, VALUE_LINES))}`,
    diff.length > 0
      ? `Its output (- original, + mutated)${path && `, which first differs at ${path}`}:\n${indented(diff)}`
      : `Both outputs print alike, and differ in what printing does not show:\n${indented(shortValue(original.text, VALUE_LINES))}`,
  ];
  return parts.some((part) => part.includes('…')) ? [...parts, '--json has the whole values.'] : parts;
}

export function explanationText(explanation: Explanation): string {
  const { mutant, campaigns, cells, movedOn, example, notes } = explanation;
  const name = functionOf(mutant);
  const head = [
    [...new Set([mutant.key, placeOf(mutant) + (name ? ` in ${name}` : ''), mutant.operator, mutant.label])]
      .filter(Boolean)
      .join('  '),
    standingText(mutant),
    `From ${campaigns.map(nameOf).join(', ')}.`,
    ...(movedOn
      ? ['The code has moved on since then. `morphrank run` or `morphrank import` gives the present state.']
      : []),
  ];
  return [
    head.join('\n'),
    changeText(explanation),
    ...(cells.length > 0 ? [outcomesText(explanation)] : []),
    ...(example ? exampleText(example) : []),
    ...(notes.length > 0 ? [notes.join('\n')] : []),
  ].join('\n\n');
}
