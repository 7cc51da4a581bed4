// µJava's results: muScript's result_list.csv and mutant_list, or console output, joined with the mutation logs.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { MutantStatus } from '../../model/campaign.js';
import { UserError } from '../../model/user-error.js';
import { filesIn, foldersIn, refuseBroken, type Found } from '../find-files.js';
import { readLines, type Reading } from '../input/text.js';
import { RANK, rankOf, Report } from '../report.js';
import { simpleName } from '../test-name.js';
import { count, listed } from '../wording.js';
import { readMujavaConsole } from './mujava-console.js';
import { classFolderOf, LEVELS, mutantOf, readMutatedClass, type MutatedClass } from './mujava-log.js';
import { readTable } from './table.js';

const LISTS = { live: 'survived', equivalent: 'equivalent', killed: 'killed' } as const;

/** A mutant may stand in several lists; `killed` wins. */
async function readMutantList(file: string, reading: Reading): Promise<Map<string, MutantStatus>> {
  const lists = new Map<string, string[]>();
  const cure = 'Import the file as muScript wrote it.';
  await readLines(file, reading, (text, line) => {
    const match = /^(killed|live|equivalent) mutants \((\d+)\):(.*)$/.exec(text.trim());
    if (!match) return;
    const labels = match[3].split(/[,\s]+/).filter(Boolean);
    if (labels.length !== Number(match[2])) {
      throw new UserError(`this list is truncated: it names ${labels.length} of ${match[2]}`, { file, line, cure });
    }
    lists.set(match[1], labels);
  });
  if (!lists.has('live')) throw new UserError('the file is truncated: it lacks the live mutants', { file, cure });
  return new Map(Object.entries(LISTS).flatMap(([list, status]) => (lists.get(list) ?? []).map((m) => [m, status])));
}

async function fromMutantList(file: string, reading: Reading): Promise<Report> {
  const report = new Report(file);
  report.gaps.add("µJava's mutant_list names no killer. Import result_list.csv, which muScript's runmutes writes too.");
  for (const [label, status] of await readMutantList(file, reading)) {
    report.mutants.push({ mutant: { key: label, label }, verdicts: [], others: 'unknown', status });
  }
  return report;
}

async function fromResultList(file: string, reading: Reading, columns?: string[]): Promise<Report> {
  const parseTest = (name: string) => ({ name, className: null, method: name }) as const;
  const report = await readTable(file, { columns, parseTest }, reading);
  const list = join(dirname(file), 'mutant_list');
  if (basename(file) === 'result_list.csv' && existsSync(list)) {
    const rows = new Map(report.mutants.map((row) => [row.mutant.key, row]));
    for (const [label, status] of await readMutantList(list, reading)) {
      if (!rows.has(label)) {
        throw new UserError(`${list} names ${label} and this table does not, so it is truncated or of another run`, {
          file,
          cure: 'Import the files of one run, whole.',
        });
      }
      if (status === 'equivalent') rows.get(label)!.status = status;
    }
  }
  const killers = report.mutants.map(({ verdicts }) => verdicts.filter((one) => rankOf(one) === RANK.failed).length);
  const byAll = killers.filter((number) => number > 1 && number === report.tests.length).length;
  if (byAll > 0) {
    reading.inform(`${file}: every test kills ${count(byAll, 'mutant')}. µJava writes a timeout in the same way.`);
  }
  return report;
}

/** The folders of classes below a console log's folder, or below its `result` folder. */
function classFoldersNear(file: string): string[] {
  const folders = [dirname(file), join(dirname(file), 'result')].filter(existsSync).flatMap(foldersIn);
  return folders.filter((folder) => LEVELS.some((level) => existsSync(join(folder, level)))).map((f) => resolve(f));
}

/** Console output does not say which class was mutated, and every class has an `AOIS_1`. */
function classOfRun(report: Report, classes: MutatedClass[], { warn }: Reading): MutatedClass {
  const fitting = classes.filter(
    ({ logged }) => report.mutants.filter(({ mutant }) => logged.has(mutant.key)).length > report.mutants.length / 2,
  );
  const testClass = simpleName(report.tests[0]?.className ?? '');
  const tested = testClass.replace(/^Test|Tests?\d*$/g, '');
  const chosen =
    fitting.length > 1 ? fitting.filter(({ className }) => simpleName(className ?? '') === tested) : fitting;
  if (chosen.length === 1) return chosen[0];
  warn(
    `${report.file}: no single mutation_log fits, so the changes are unknown. Name the class's result folder as well.`,
  );
  return { logged: new Map() };
}

function describe(report: Report, mutated: MutatedClass, scope: string | undefined, { inform }: Reading): Report {
  const labels = new Set(report.mutants.map(({ mutant }) => mutant.key));
  for (const row of report.mutants) row.mutant = mutantOf(mutated, row.mutant.key, scope);
  report.mutants.sort((a, b) => a.mutant.label!.localeCompare(b.mutant.label!, 'en', { numeric: true }));
  const idle = [...mutated.logged.keys()].filter((label) => !labels.has(label)).length;
  if (idle > 0) inform(`${report.file}: left out ${count(idle, 'logged mutant')} that never ran.`);
  return report;
}

export async function readMujava(given: Found[], reading: Reading, columns?: string[]): Promise<Report[]> {
  let files = given;
  if (given.every(({ kind }) => kind === 'mujava-log' || kind === 'mujava-list')) {
    files = [...new Set(given.map(({ path }) => dirname(path)))].flatMap(filesIn);
    refuseBroken(files);
  }
  const pathsOf = (kind: Found['kind']): string[] => files.flatMap((file) => (file.kind === kind ? file.path : []));
  const classes = new Map<string, MutatedClass>();
  const classIn = async (folder: string): Promise<MutatedClass> => {
    if (!classes.has(folder)) classes.set(folder, await readMutatedClass(folder, reading));
    return classes.get(folder)!;
  };

  const reports: Report[] = [];
  const tables = pathsOf('mujava-results');
  const lists = pathsOf('mujava-list').filter((list) => !tables.some((table) => dirname(table) === dirname(list)));
  const folders = new Set([...tables, ...lists].map(classFolderOf));
  for (const file of [...tables, ...lists]) {
    const report = await (tables.includes(file) ? fromResultList : fromMutantList)(file, reading, columns);
    const scope = folders.size > 1 ? basename(classFolderOf(file)) : undefined;
    reports.push(describe(report, await classIn(classFolderOf(file)), scope, reading));
  }
  const logged = [...new Set(pathsOf('mujava-log').map(classFolderOf))];
  for (const file of pathsOf('mujava-console')) {
    const candidates = await Promise.all((logged.length > 0 ? logged : classFoldersNear(file)).map(classIn));
    for (const report of await readMujavaConsole(file, reading)) {
      const scope = report.tests[0].className ?? undefined;
      reports.push(describe(report, classOfRun(report, candidates, reading), scope, reading));
    }
  }
  if (reports.length === 0) {
    throw new UserError('µJava generated mutants here, and nothing says that any was run', {
      file: given[0].path,
      cure: "Run muScript's runmutes, which writes result_list.csv, or name the GUI's captured console output as well.",
    });
  }
  const idle = pathsOf('mujava-console').length > 0 ? [] : logged.filter((folder) => !folders.has(folder));
  if (idle.length > 0) reading.warn(`Left out classes without results: ${listed(idle.map((f) => basename(f)))}.`);
  return reports;
}
