// What `morphrank export --format json` writes: a campaign with its mutants' changes and its relations' times.
import { z } from 'zod';
import { OUTCOMES } from '../../model/outcome.js';
import { UserError } from '../../model/user-error.js';
import { readJson } from '../input/json.js';
import type { Reading } from '../input/text.js';
import { Report, verdict } from '../report.js';
import { quoted } from '../wording.js';

const text = z.string().optional();
const whole = z.int().optional();
const schema = z.object({
  morphrankExport: z.literal(1),
  campaign: z.object({
    subject: z.string(),
    engine: z.string(),
    sources: z.string(),
    revision: z.string(),
    scope: z.enum(['full', 'sample', 'since', 'coverage']),
    complete: z.boolean(),
    incompleteReason: z.string().nullish(),
  }),
  relations: z.array(
    z.object({
      name: z.string(),
      timeMs: z.number().min(0).nullish(),
      tests: z.array(z.object({ name: z.string(), className: z.string().nullable(), method: z.string().nullable() })),
    }),
  ),
  mutants: z.array(
    z.object({
      key: z.string(),
      outcomes: z.array(z.enum(OUTCOMES)),
      status: z
        .enum(['killed', 'survived', 'uncovered', 'timeout', 'crashed', 'nonviable', 'equivalent', 'not-run'])
        .optional(),
      changed: z.boolean().optional(),
      ...{ label: text, file: text, className: text, method: text, operator: text },
      ...{ original: text, replacement: text, description: text },
      ...{ line: whole, column: whole, endLine: whole, endColumn: whole },
    }),
  ),
});

export async function readExported(file: string, reading: Reading): Promise<Report> {
  const { campaign, relations, mutants } = await readJson(file, reading, schema, 'an export of morphrank');
  const refuse = (cause: string): never => {
    throw new UserError(cause, { file, cure: 'Export the campaign again.' });
  };
  const report = new Report(file);
  const { complete, incompleteReason, ...identity } = campaign;
  report.identity = identity;
  if (!complete) report.gaps.add(incompleteReason ?? 'The exported campaign was incomplete.');
  relations.forEach(({ name, timeMs, tests }, position) => {
    const parse = (own: string) => ({ name: own, className: null, method: null, members: tests }) as const;
    if (report.test(name, parse) !== position) refuse(`two relations are named ${quoted(name)}`);
    if (timeMs != null) report.timesMs.set(position, timeMs);
  });
  const keys = new Set<string>();
  for (const { outcomes, status, changed, ...mutant } of mutants) {
    if (outcomes.length !== relations.length) refuse(`mutant ${quoted(mutant.key)} has not one outcome a relation`);
    if (keys.size === keys.add(mutant.key).size) refuse(`mutant ${quoted(mutant.key)} stands twice`);
    const verdicts = outcomes.map((outcome, test) => verdict(test, outcome));
    report.mutants.push({ mutant, verdicts, others: 'unknown', status, changed });
  }
  return report;
}
