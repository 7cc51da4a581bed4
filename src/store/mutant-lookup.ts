// Finds one mutant in many campaigns without reading their matrices.
import type { Campaign, MutantRow } from '../model/campaign.js';
import { UserError } from '../model/user-error.js';
import type { Db } from './database.js';

/** Enough to show that a name is ambiguous, and to offer a choice. */
const CANDIDATES = 6;

/** The key meant by a whole key, by a report's label for the mutant, or by the start of a key. */
export function resolveMutantKey(db: Db, campaigns: Campaign[], name: string): string {
  const ids = JSON.stringify(campaigns.map(({ id }) => id));
  const find = (condition: string): string[] =>
    db
      .prepare(
        `SELECT DISTINCT key FROM mutant WHERE campaign_id IN (SELECT value FROM json_each(@ids)) AND ${condition}
         LIMIT ${CANDIDATES}`,
      )
      .pluck()
      .all({ ids, name }) as string[];
  for (const condition of ['key = @name', 'label = @name', 'key > @name AND key < @name || char(1114111)']) {
    const keys = find(condition);
    if (keys.length === 1) return keys[0];
    if (keys.length > 1) {
      throw new UserError(`"${name}" fits several mutants`, { cure: `Give one key, such as ${keys.join(', ')}.` });
    }
  }
  throw new UserError(`there is no mutant "${name}" in these campaigns`, {
    file: db.name,
    cure: 'Take a key from `morphrank mutants`.',
  });
}

export function readMutant(db: Db, campaignId: number, key: string): MutantRow | undefined {
  const row = db
    .prepare(
      `SELECT key, outcomes, status, changed, label, file, class_name AS className, method, line, start_column AS "column",
              end_line AS endLine, end_column AS endColumn, operator, original, replacement, description
       FROM mutant WHERE campaign_id = ? AND key = ?`,
    )
    .get(campaignId, key) as Record<string, unknown> | undefined;
  if (!row) return undefined;
  if (row.changed !== null) row.changed = Boolean(row.changed);
  return Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)) as unknown as MutantRow;
}
