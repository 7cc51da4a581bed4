// What a campaign on BBMap starts from: each relation's coverage by JaCoCo, and a draw of PIT's mutants.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { exportPitMutants } from '../../dist/src/runners/java/pit-export.js';
import { openRunner } from '../../dist/src/runners/open-runner.js';
import { maven } from '../java/maven.js';
import { CLASSES, PROGRAM, TARGET } from './unpack.js';

export const SUITE = join(import.meta.dirname, 'bbmap.relations.ts');
export const MUTANTS = join(TARGET, 'mutants');
/** Holds a folder for each source set, with a report for each relation. */
export const COVERAGE = join(TARGET, 'coverage');
export const COVERED = join(COVERAGE, 'all.xml');

const CLI = join(import.meta.dirname, '../../dist/src/cli/main.js');
const tool = (name) => join(TARGET, 'tools', `${name}.jar`);
const java = (...words) => execa('java', ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', ...words]);

export const fetchTools = () => maven(import.meta.dirname, ['dependency:copy-dependencies']);

function writeReport(recordings, file) {
  const classes = ['--classfiles', join(PROGRAM, 'align2')];
  return java('-jar', tool('org.jacoco.cli-nodeps'), 'report', ...recordings, ...classes, '--xml', file);
}

/** Checks one relation with JaCoCo's agent in every JVM, and returns the file that they wrote. */
async function record(set, relation) {
  const recording = join(COVERAGE, `${set} ${relation}.exec`);
  const settings = `destfile=${recording},includes=${CLASSES.join(':')},sessionid=${set}`;
  const env = { JAVA_TOOL_OPTIONS: `"-javaagent:${tool('org.jacoco.agent-runtime')}=${settings}"` };
  await execa(
    process.execPath,
    [CLI, 'check', SUITE, '--sources', set, '--relation', relation, '--db', join(COVERAGE, `${set}.db`)],
    { env },
  );
  await writeReport([recording], join(COVERAGE, set, `${relation}.xml`));
  return recording;
}

export async function measureCoverage() {
  rmSync(COVERAGE, { recursive: true, force: true });
  const runner = await openRunner(SUITE, { purpose: 'check', concurrency: 1 });
  const { sets, relations } = runner.subject;
  await runner.close();
  const ofSet = async (set) => {
    mkdirSync(join(COVERAGE, set), { recursive: true });
    const recordings = [];
    for (const { name } of relations) recordings.push(await record(set, name));
    return recordings;
  };
  await writeReport((await Promise.all(sets.map(ofSet))).flat(), COVERED);
}

export async function exportMutants(count) {
  rmSync(MUTANTS, { recursive: true, force: true });
  const classpath = [join(PROGRAM, 'bbmap.jar')];
  const { made, written } = await exportPitMutants({ classpath, classes: CLASSES, folder: MUTANTS, sample: count });
  console.error(`Drew ${written} of PIT's ${made} mutants.`);
}
