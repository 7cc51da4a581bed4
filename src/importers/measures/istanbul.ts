// Istanbul's coverage-final.json: the statements and branches of one run.
import { z } from 'zod';
import { UserError } from '../../model/user-error.js';
import { readJson } from '../input/json.js';
import type { Reading } from '../input/text.js';
import type { Measure } from './measure.js';

const position = z.object({ line: z.number().nullish(), column: z.number().nullish() });
const range = z.object({ start: position, end: position });
const fileCoverage = z.object({
  statementMap: z.record(z.string(), range),
  branchMap: z.record(z.string(), z.object({ loc: range.optional(), locations: z.array(range) })),
  s: z.record(z.string(), z.number().nullable()),
  b: z.record(z.string(), z.array(z.number().nullable())),
});
/** Some versions of Jest wrap a file's coverage in `data`. */
const unwrap = (value: unknown): unknown => (value as { data?: unknown } | null)?.data ?? value;
const schema = z.record(z.string(), z.preprocess(unwrap, fileCoverage));

export async function readIstanbul(file: string, reading: Reading): Promise<Measure[]> {
  const measure = { statement: new Set<string>(), branch: new Set<string>() };
  const sources = await readJson(file, reading, schema, 'Istanbul coverage');
  for (const [path, { statementMap, branchMap, s, b }] of Object.entries(sources)) {
    // Items are named by place: reports converted from V8's coverage number them anew in each run.
    const nameOf = (place: z.infer<typeof range> | undefined): string => {
      if (!place) throw new UserError(`${path} has a count without a place`, { file, cure: 'Write it again.' });
      const { start, end } = place;
      return `${path.replaceAll('\\', '/')}:${start?.line}:${start?.column}-${end?.line}:${end?.column}`;
    };
    for (const [id, hits] of Object.entries(s)) if (hits) measure.statement.add(nameOf(statementMap[id]));
    for (const [id, arms] of Object.entries(b)) {
      const place = nameOf(branchMap[id]?.loc ?? branchMap[id]?.locations?.[0]);
      arms.forEach((hits, arm) => hits && measure.branch.add(`${place}#${arm}`));
    }
  }
  return [measure];
}
