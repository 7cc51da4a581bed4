// Sorts Major's files into runs. Their names are the user's choice, so headers, folders and contents decide.
import { basename, dirname, join, resolve } from 'node:path';
import { UserError } from '../../model/user-error.js';
import { filesIn, refuseBroken, type Found } from '../find-files.js';
import type { Reading } from '../input/text.js';
import type { Kind } from '../recognize.js';
import { listed } from '../wording.js';
import { isKilled, readFigures, readPairs, readStatuses } from './major-tables.js';

/** The files of one analysis. It has a kill map, a status file, or both. */
export interface MajorRun {
  log: string;
  kills?: string;
  status?: string;
  coverage?: string;
  tests?: string;
  summary?: string;
  results?: string;
}

const OWN_WORDS =
  /(?:kill|cov|test)[-_]?map|(?<![a-z])(?:kill(?:ed)?|details|status|summary|results|mutants)(?![a-z])/i;

/** What the user added to a usual name: `11f.0` in `11f.0.killMap.csv`. */
export function tagOf(file: string): string {
  const stem = basename(file).replace(/\.(csv|tsv|log|txt)$/i, '');
  return stem.replace(OWN_WORDS, '').replace(/^[-_. ]+|[-_. ]+$/g, '');
}

const folderOf = (file: string): string => dirname(resolve(file));

export class MajorFiles {
  private readonly folders = new Map<string, Found[]>();

  constructor(
    private readonly given: Found[],
    private readonly reading: Reading,
  ) {}

  private inFolder(folder: string, kind: Kind): string[] {
    if (!this.folders.has(resolve(folder))) this.folders.set(resolve(folder), filesIn(folder));
    return this.folders.get(resolve(folder))!.flatMap((file) => (file.kind === kind ? file.path : []));
  }

  /** Those that the user named, from the anchor's folder if any is there; otherwise that folder's. */
  private near(anchor: string, kind: Kind): string[] {
    const named = this.given.flatMap((file) => (file.named && file.kind === kind ? file.path : []));
    const beside = named.filter((file) => folderOf(file) === folderOf(anchor));
    if (beside.length > 0) return beside;
    const found = this.inFolder(dirname(anchor), kind);
    return found.length > 0 ? found : named;
  }

  /** Among several runs' files, the one whose name shares the anchor's addition. */
  private pick(anchor: string, candidates: string[], alone: boolean): string | undefined {
    const same = candidates.filter((file) => tagOf(file) === tagOf(anchor));
    if (same.length === 1) return same[0];
    return alone && candidates.length === 1 ? candidates[0] : undefined;
  }

  /** For what a run cannot do without, and several runs may share. */
  private shared(anchor: string, candidates: string[]): string | undefined {
    if (candidates.length < 2) return candidates[0];
    const fitting = candidates.filter((file) =>
      [...'._-'].some((mark) => tagOf(anchor).startsWith(tagOf(file) + mark)),
    );
    const best = this.pick(anchor, candidates, false) ?? fitting.sort((a, b) => tagOf(b).length - tagOf(a).length)[0];
    if (best) return best;
    throw new UserError(`several files could belong to this one: ${listed(candidates)}`, {
      file: anchor,
      cure: 'Name the files of one run, or keep each run in a folder of its own.',
    });
  }

  testMapOf(anchor: string): string | undefined {
    return this.shared(anchor, this.near(anchor, 'major-tests'));
  }

  private logOf(anchor: string): string {
    const above = ['..', '../..'].map((up) => () => this.inFolder(join(dirname(anchor), up), 'major-log'));
    const given = (): string[] => this.given.flatMap(({ kind, path }) => (kind === 'major-log' ? path : []));
    const named = (): string[] => (this.given.some((f) => f.named && f.kind === 'major-log') ? given() : []);
    for (const look of [() => this.near(anchor, 'major-log'), named, ...above, given]) {
      const log = this.shared(anchor, look());
      if (log) return log;
    }
    throw new UserError('there is no mutants.log beside or above this file', {
      file: anchor,
      cure: 'Name the log of the same compilation as well.',
    });
  }

  /** An old kill map has the header of a coverage map. */
  async roleOf(file: string): Promise<'kills' | 'coverage'> {
    const name = basename(file);
    if (/cov/i.test(name) !== /kill/i.test(name)) return /cov/i.test(name) ? 'coverage' : 'kills';
    if (this.near(file, 'major-kills').length > 0) return 'coverage';
    const own = await this.sizeOf(file);
    const status = this.pick(file, this.near(file, 'major-status'), true);
    const statuses = status ? await readStatuses(status, this.reading) : undefined;
    const summary = this.pick(file, this.near(file, 'major-summary'), true);
    const [totals] = summary ? await readFigures(summary, this.reading) : [];
    const verdicts = [...(statuses?.values() ?? [])].map((entry) => entry.status);
    const killed = statuses ? verdicts.filter(isKilled).length : totals?.mutantskilled;
    const someSurvive = statuses ? verdicts.includes('LIVE') : totals?.mutantscovered !== killed;
    if (killed !== undefined && own.mutants > killed) return 'coverage';
    if (own.mutants === killed && someSurvive) return 'kills';
    const others = this.near(file, 'major-pairs').filter((other) => resolve(other) !== resolve(file));
    const rows = others.length === 1 ? (await this.sizeOf(others[0])).rows : own.rows;
    if (rows !== own.rows) return rows > own.rows ? 'kills' : 'coverage';
    throw new UserError('nothing tells whether this is a kill map or a coverage map', {
      file,
      line: 1,
      cure: 'Put "kill" or "cov" in its name, or keep the summary or the status file of its run beside it.',
    });
  }

  private async sizeOf(file: string): Promise<{ rows: number; mutants: number }> {
    const mutants = new Set<number>();
    let rows = 0;
    await readPairs(file, this.reading, (_, mutant) => (mutants.add(mutant), rows++));
    return { rows, mutants: mutants.size };
  }

  private async withRole(files: string[], role: 'kills' | 'coverage'): Promise<string[]> {
    const roles = await Promise.all(files.map((file) => this.roleOf(file)));
    return files.filter((_, position) => roles[position] === role);
  }

  private async runsIn(sample: string): Promise<MajorRun[]> {
    const near = (kind: Kind): string[] => this.near(sample, kind);
    const pairs = near('major-pairs');
    refuseBroken(this.folders.get(folderOf(sample)) ?? []);
    const beside = this.inFolder(dirname(sample), 'major-pairs');
    const named = [...near('major-kills'), ...(await this.withRole(pairs, 'kills'))];
    const killMaps = named.length > 0 ? named : await this.withRole(beside, 'kills');
    const namedCoverage = await this.withRole(pairs, 'coverage');
    const coverageMaps = namedCoverage.length > 0 ? namedCoverage : await this.withRole(beside, 'coverage');
    const anchors = killMaps.length > 0 ? killMaps : near('major-status');
    const siblings = killMaps.length > 0 ? 'major-kills' : 'major-status';
    const alone = anchors.length === 1 && this.inFolder(dirname(sample), siblings).length <= 1;
    return anchors.map((anchor) => ({
      log: this.logOf(anchor),
      kills: killMaps.length > 0 ? anchor : undefined,
      status: killMaps.length > 0 ? this.pick(anchor, near('major-status'), alone) : anchor,
      coverage: this.pick(anchor, coverageMaps, alone),
      tests: killMaps.length > 0 ? this.testMapOf(anchor) : this.pick(anchor, near('major-tests'), alone),
      summary: this.pick(anchor, near('major-summary'), alone),
      results: this.pick(anchor, near('major-results'), alone),
    }));
  }

  /** Naming one file of a run brings in the others of its folder. */
  async runs(): Promise<MajorRun[]> {
    const results = this.given.filter(({ kind }) => ['major-kills', 'major-status', 'major-pairs'].includes(kind));
    const samples = new Map((results.length > 0 ? results : this.given).map(({ path }) => [folderOf(path), path]));
    const runs = new Map<string, MajorRun>();
    for (const sample of samples.values()) {
      for (const run of await this.runsIn(sample)) runs.set(resolve((run.kills ?? run.status)!), run);
    }
    if (runs.size > 0) return [...runs.values()];
    throw new UserError("Major's files here hold neither a kill map nor a status file, so no verdict", {
      file: this.given[0].path,
      cure: 'Run the analysis with exportKillMap="true", and name the folder with its results as well.',
    });
  }
}
