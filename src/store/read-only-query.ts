// Runs a user's SQL on a connection of its own that cannot write.
import Database from 'better-sqlite3';
import { messageOf, UserError } from '../model/user-error.js';
import { listCampaigns, type CampaignFilter } from './campaigns.js';
import { explainStoreError, type Db } from './database.js';

export type SqlValue = string | number | null;

export interface SqlResult {
  /** Distinct: a repeated name gets a suffix, as in `id:2`. */
  columns: string[];
  rows: SqlValue[][];
}

/** The result is held in memory, and a recursive query may never end. */
const MAX_ROWS = 1_000_000;
const COMMENT = /--[^\n]*|\/\*[^]*?(?:\*\/|$)/g;
/** Checked before SQLite sees the text, because a PRAGMA acts as soon as it is compiled. */
const QUERY = /^\s*(?:explain\s+(?:query\s+plan\s+)?)?(?:select|with|values)\b/i;

function viewNames(db: Db): string[] {
  return db.prepare("SELECT name FROM main.sqlite_schema WHERE type = 'view' ORDER BY name").pluck().all() as string[];
}

/** Hides each view behind a temporary one of the same name that shows only what the filter lets through. */
function narrowViews(db: Db, filter: CampaignFilter): void {
  const ids = listCampaigns(db, filter).map(({ id }) => id);
  const quote = db.prepare('SELECT quote(?)').pluck();
  const ofChecks = Object.entries({
    'subject =': filter.subject,
    'sources =': filter.sources,
    'revision =': filter.revision,
    'created_at >=': filter.after,
    'created_at <': filter.before,
  }).flatMap(([test, value]) => (value === undefined ? [] : `${test} ${quote.get(value)}`));
  const columnsOf = db.prepare("SELECT name FROM pragma_table_info(?, 'main')").pluck();
  for (const view of viewNames(db)) {
    const columns = (columnsOf.all(view) as string[]).filter((name) => /(^|_)campaign(_id)?$/.test(name));
    const ofCampaigns = (view === 'campaigns' ? ['id'] : columns).map((name) => `${name} IN (${ids.join()})`);
    const where = view === 'checks' ? ofChecks.join(' AND ') : ofCampaigns.join(' OR ');
    if (where) db.exec(`CREATE TEMP VIEW ${view} AS SELECT * FROM main.${view} WHERE ${where}`);
  }
}

function plainValue(value: unknown): SqlValue {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return Buffer.isBuffer(value) ? value.toString('hex') : (value as SqlValue);
}

function distinct(names: string[]): string[] {
  const taken = new Set<string>();
  for (const name of names) {
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name}:${n}`;
    taken.add(free);
  }
  return [...taken];
}

function execute(db: Db, sql: string): SqlResult {
  const statement = QUERY.test(sql.replace(COMMENT, ' ')) ? db.prepare(sql) : undefined;
  if (!statement?.reader || !statement.readonly) {
    throw new UserError('`sql` only reads', {
      cure: 'Give one SELECT statement. To remove campaigns, use `morphrank delete` or `morphrank prune`.',
    });
  }
  const rows: SqlValue[][] = [];
  for (const row of statement.raw().safeIntegers().iterate() as Iterable<unknown[]>) {
    if (rows.push(row.map(plainValue)) <= MAX_ROWS) continue;
    throw new UserError(`the query gives more than ${MAX_ROWS.toLocaleString('en')} rows`, {
      cure: 'Add WHERE or LIMIT. `morphrank export` writes a whole matrix.',
    });
  }
  return { columns: distinct(statement.columns().map(({ name }) => name)), rows };
}

/** Runs one SELECT statement on the store. The filter narrows the views, not the tables behind them. */
export function querySql(store: Db, sql: string, filter: CampaignFilter = {}): SqlResult {
  // A read-only store is read through a copy that has no name.
  const db = new Database(store.readonly ? store.serialize() : store.name, { readonly: true });
  try {
    if (Object.values(filter).some((value) => value !== undefined)) narrowViews(db, filter);
    db.pragma('query_only = ON');
    return execute(db, sql);
  } catch (error) {
    const explained = explainStoreError(error, store.name);
    if (explained instanceof UserError) throw explained;
    const cure = `Give one SELECT statement, without parameters, over these views: ${viewNames(db).join(', ')}.`;
    throw new UserError(`cannot run the query: ${messageOf(error)}`, { cure });
  } finally {
    db.close();
  }
}
