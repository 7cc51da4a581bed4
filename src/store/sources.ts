// Keeps the source files of campaigns, each text once, and how a run's subject was opened.
import { createHash } from 'node:crypto';
import { dirname, relative, resolve, sep } from 'node:path';
import type { CampaignSource } from '../model/source-place.js';
import type { Db } from './database.js';

/** What opens a run's subject again. */
export interface Launch {
  /** The suite or build file. */
  suite: string;
  seed: number;
  /** The folder of supplied mutants. */
  mutants?: string;
}

/** `texts` go by the mutants' `file`. A file that the campaign already has keeps its text. */
export function writeSources(db: Db, campaignId: number, texts: Iterable<[file: string, text: string]>): void {
  const has = db.prepare('SELECT 1 FROM source_file WHERE campaign_id = ? AND file = ?');
  const addText = db.prepare('INSERT OR IGNORE INTO source_text (hash, text) VALUES (?, ?)');
  const addFile = db.prepare('INSERT INTO source_file SELECT ?, ?, id FROM source_text WHERE hash = ?');
  for (const [file, whole] of texts) {
    if (has.get(campaignId, file)) continue;
    // A byte order mark is no column.
    const text = whole.replace(/^\uFEFF/, '');
    const hash = createHash('sha256').update(text).digest('hex');
    addText.run(hash, text);
    addFile.run(campaignId, file, hash);
  }
}

/** By file. Empty for a campaign that was stored without its sources. */
export function readSources(db: Db, campaignId: number): Map<string, string> {
  const query = db.prepare(
    'SELECT file, text FROM source_file JOIN source_text ON id = text_id WHERE campaign_id = ? ORDER BY file',
  );
  return new Map(query.raw().all(campaignId) as [string, string][]);
}

/** The files of several campaigns, each text once. */
export function readSharedSources(db: Db, campaignIds: number[]): CampaignSource[] {
  const query = db.prepare(
    `SELECT file, (SELECT text FROM source_text WHERE id = text_id) AS text, json_group_array(campaign_id) AS campaigns
     FROM source_file WHERE campaign_id IN (SELECT value FROM json_each(?)) GROUP BY file, text_id ORDER BY file`,
  );
  const rows = query.all(JSON.stringify(campaignIds)) as { file: string; text: string; campaigns: string }[];
  return rows.map((row) => ({ ...row, campaigns: JSON.parse(row.campaigns) as number[] }));
}

/** Paths are kept from the store's folder, so that a project can be moved or copied with its store. */
export function writeLaunch(db: Db, campaignId: number, { suite, seed, mutants }: Launch): void {
  const fromStore = (path: string): string => relative(dirname(db.name), path).replaceAll(sep, '/');
  const insert = db.prepare('INSERT OR REPLACE INTO launch VALUES (?, ?, ?, ?)');
  insert.run(campaignId, fromStore(suite), seed, mutants === undefined ? null : fromStore(mutants));
}

export function readLaunch(db: Db, campaignId: number): Launch | undefined {
  const query = db.prepare('SELECT suite, seed, mutants FROM launch WHERE campaign_id = ?');
  const row = query.get(campaignId) as { suite: string; seed: number; mutants: string | null } | undefined;
  const whole = (path: string): string => resolve(dirname(db.name), path);
  return row && { ...row, suite: whole(row.suite), mutants: row.mutants === null ? undefined : whole(row.mutants) };
}

/** Gives a campaign the sources and the launch of one in another store. */
export function copySources(from: Db, fromId: number, into: Db, intoId: number): void {
  writeSources(into, intoId, readSources(from, fromId));
  const launch = readLaunch(from, fromId);
  if (launch) writeLaunch(into, intoId, launch);
}
