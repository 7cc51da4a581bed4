// The lines that `run` ends with.
import { caughtText, STANDING_NAMES } from '../analysis/blind-spots.js';
import { placeOf } from '../model/fate.js';
import type { NextSteps } from '../analysis/findings.js';
import { shellWord } from '../system/shell-words.js';
import { formatTable } from './terminal.js';

const OTHERS = ['unreached', 'unchanged', 'crashed', 'unjudged'] as const;

/** `store` is the `--db` that the commands need, if any. */
export function nextStepsText({ tally, blindest, commands }: NextSteps, store?: string): string {
  const others = OTHERS.flatMap((standing) =>
    tally[standing] > 0 ? `${tally[standing]} ${STANDING_NAMES[standing]}` : [],
  );
  const rest = others.length > 0 ? `\nThe other mutants: ${others.join(', ')}.` : '';
  const rows = blindest.map(({ function: name, file, line, escaped, caught }) => {
    return [name ?? '(top level)', placeOf({ file, line }), escaped, caught];
  });
  const lines = commands.map(({ words }) => {
    return ['morphrank', ...words, ...(store === undefined ? [] : ['--db', store])].map(shellWord).join(' ');
  });
  const width = Math.max(...lines.map(({ length }) => length));
  return [
    tally.mutants > 0 && caughtText(tally) + rest,
    rows.length > 0 && formatTable(['blindest functions', 'place', 'escaped', 'caught'], rows),
    lines.length > 0 &&
      ['Next:', ...lines.map((line, i) => `  ${line.padEnd(width)}  # ${commands[i].purpose}`)].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
