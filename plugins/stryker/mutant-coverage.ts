// Tells Stryker which relations reach which of its mutants. A test runner is never told their ids, so it makes them again.
import { readFileSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { FileDescriptions, MutantCoverage, StrykerOptions } from '@stryker-mutator/api/core';
import type { SourceMutant } from '../../src/model/source-mutant.js';
import { instrumentAsStryker } from '../../src/mutation/stryker-engine.js';
import { fromStryker, type StrykerMutant } from '../../src/mutation/stryker-splice.js';
import type { StoredRun } from './stored-run.js';

export interface StrykerSetting {
  options: StrykerOptions;
  files: FileDescriptions;
  projectFolder: string;
  sandbox: string;
}

/** Nothing for the mutants of a file that the suite does not import. */
export function editsOf(
  { suite: { project } }: StoredRun,
  fileName: string,
  mutants: StrykerMutant[],
): SourceMutant[] | undefined {
  const path = realpathSync(fileName);
  const text = project.files.get(path)?.text;
  return text === undefined ? undefined : fromStryker({ file: project.nameOf(path), text }, mutants);
}

/** Nothing if the ids are not those in Stryker's sandbox. Stryker then asks about every mutant. */
export async function mutantCoverage(
  run: StoredRun,
  { options, files, projectFolder, sandbox }: StrykerSetting,
): Promise<MutantCoverage | undefined> {
  const mutated = Object.entries(files).flatMap(([name, { mutate }]) =>
    mutate ? { name, mutate, content: readFileSync(name, 'utf8') } : [],
  );
  const all = await instrumentAsStryker(mutated, options.mutator);
  const coverage: MutantCoverage = {
    static: {},
    perTest: Object.fromEntries(run.suite.relations.map((name) => [name, {}])),
  };
  for (const { name } of mutated) {
    const own = all.filter(({ fileName }) => fileName === name);
    const placed = readFileSync(join(sandbox, relative(projectFolder, name)), 'utf8').matchAll(
      /stryMutAct_\w+\("(\d+)"\)/g,
    );
    const ids = new Set(own.map(({ id }) => id));
    if (![...placed].every(([, id]) => ids.has(id))) return undefined;
    for (const [i, edit] of (editsOf(run, name, own) ?? []).entries()) {
      const { relations, isStatic } = run.runner.reaching(run.inPlan(edit) ?? edit);
      for (const relation of relations) coverage.perTest[relation][own[i].id] = 1;
      if (isStatic) coverage.static[own[i].id] = 1;
    }
  }
  return coverage;
}
