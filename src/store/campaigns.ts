// Finds, adds and counts campaigns.
import type { Campaign, CampaignSummary } from '../model/campaign.js';
import { LETTER, OUTCOMES, type Outcome } from '../model/outcome.js';
import { COMMIT_DIGITS, isSameCommit } from '../model/revision.js';
import { UserError } from '../model/user-error.js';
import type { Db } from './database.js';

/** Narrows a query to some campaigns. */
export interface CampaignFilter {
  subject?: string;
  engine?: string;
  sources?: string;
  revision?: string;
  /** ISO 8601 times in UTC: made at or after `after`, and before `before`. */
  after?: string;
  before?: string;
}

export type NewCampaign = Omit<Campaign, 'id' | 'createdAt'> & { createdAt?: string; fingerprint?: string };

function select(db: Db, where: string, parameters: object): Campaign[] {
  const rows = db
    .prepare(
      `SELECT id, subject, engine, sources, revision, origin, created_at AS createdAt, scope, complete,
              incomplete_reason AS incompleteReason FROM campaign WHERE ${where} ORDER BY id`,
    )
    .all(parameters) as Campaign[];
  return rows.map((row) => ({ ...row, complete: Boolean(row.complete) }));
}

const CONDITIONS = {
  subject: 'subject = @subject',
  engine: 'engine = @engine',
  sources: 'sources = @sources',
  revision: 'revision IN (SELECT value FROM json_each(@revision))',
  after: 'created_at >= @after',
  before: 'created_at < @before',
  fingerprint: 'fingerprint = @fingerprint',
};

/** The stored names of a revision, oldest first. A commit may be there under a shorter or a longer hash. */
function namesOf(db: Db, name: string): string[] {
  const stored = db.prepare('SELECT DISTINCT revision FROM campaign').pluck().all() as string[];
  // Build numbers can look like hashes too, so one of the two must be a name that git gave.
  const isOfGit = (other: string): boolean => [name, other].some(({ length }) => length === COMMIT_DIGITS);
  return stored.filter((other) => other === name || (isOfGit(other) && isSameCommit(name, other)));
}

/** The name under which to store a revision: one that the store has for it already, if there is one. */
export function storedRevision(db: Db, name: string): string {
  const names = namesOf(db, name);
  return names.includes(name) ? name : (names[0] ?? name);
}

/** The matching campaigns, oldest first. */
export function listCampaigns(db: Db, filter: CampaignFilter & { fingerprint?: string } = {}): Campaign[] {
  const keys = (Object.keys(CONDITIONS) as (keyof typeof CONDITIONS)[]).filter((key) => filter[key] !== undefined);
  const where = keys.map((key) => CONDITIONS[key]).join(' AND ') || 'TRUE';
  const values = {
    ...filter,
    revision: JSON.stringify(filter.revision === undefined ? [] : namesOf(db, filter.revision)),
  };
  return select(db, where, Object.fromEntries(keys.map((key) => [key, values[key]])));
}

export function getCampaign(db: Db, id: number): Campaign {
  const [campaign] = select(db, 'id = @id', { id });
  if (campaign) return campaign;
  throw new UserError(`there is no campaign ${id}`, { file: db.name, cure: 'List them with `morphrank campaigns`.' });
}

/** The subject that a command is about: the named one, or the only one. */
export function resolveSubject(db: Db, subject?: string): string {
  const subjects = db.prepare('SELECT DISTINCT subject FROM campaign ORDER BY subject').pluck().all() as string[];
  const file = db.name;
  if (subjects.length === 0) {
    throw new UserError('the store holds no campaign', {
      file,
      cure: 'Use `morphrank run` or `morphrank import` first.',
    });
  }
  if (subject === undefined ? subjects.length === 1 : subjects.includes(subject)) return subject ?? subjects[0];
  const cause = subject === undefined ? 'the store holds several subjects' : `there is no subject "${subject}"`;
  throw new UserError(cause, { file, cure: `Choose one with --subject: ${subjects.join(', ')}.` });
}

export function insertCampaign(db: Db, campaign: NewCampaign): number {
  const { lastInsertRowid } = db
    .prepare(
      `INSERT INTO campaign (subject, engine, sources, revision, origin, created_at, scope, complete, incomplete_reason, fingerprint)
       VALUES (@subject, @engine, @sources, @revision, @origin, @createdAt, @scope, @complete, @incompleteReason, @fingerprint)`,
    )
    .run({
      ...campaign,
      createdAt: campaign.createdAt ?? new Date().toISOString(),
      complete: Number(campaign.complete),
      fingerprint: campaign.fingerprint ?? null,
    });
  return Number(lastInsertRowid);
}

export function summarize(db: Db, campaign: Campaign): CampaignSummary {
  const rows = db.prepare('SELECT outcomes FROM mutant WHERE campaign_id = ?').pluck().iterate(campaign.id);
  const byLetter = new Uint32Array(128);
  let mutants = 0;
  for (const letters of rows as Iterable<string>) {
    mutants++;
    for (let i = 0; i < letters.length; i++) byLetter[letters.charCodeAt(i)]++;
  }
  const counts = OUTCOMES.map((outcome) => [outcome, byLetter[LETTER[outcome].charCodeAt(0)]]);
  const cells = Object.fromEntries(counts) as Record<Outcome, number>;
  const relations = db
    .prepare('SELECT count(*) FROM relation WHERE campaign_id = ?')
    .pluck()
    .get(campaign.id) as number;
  return { ...campaign, mutants, relations, kills: cells.violated + cells.failed, cells };
}
