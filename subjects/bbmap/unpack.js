// Fills target/ with what the suite needs: BBMap's jar, the classes to mutate, and two genomes.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { execa } from 'execa';
import { UserError } from '../../dist/src/model/user-error.js';

export const TARGET = join(import.meta.dirname, 'target');
export const PROGRAM = join(TARGET, 'program');
/** The index, the mapping thread and the dynamic programming. */
export const CLASSES = ['BBIndex', 'BBMapThread', 'AbstractMapThread', 'MultiStateAligner11ts', 'MSA'].map(
  (name) => `align2.${name}`,
);

/** Takes the jar out of Debian's package, which is not installed. */
async function debianJar() {
  const cwd = join(TARGET, 'debian');
  const jar = join(cwd, 'usr/share/java/bbmap.jar');
  if (existsSync(jar)) return jar;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  const { failed, shortMessage, stderr } = await execa('apt-get', ['download', 'bbmap'], { cwd, reject: false });
  if (failed) {
    throw new UserError(`Debian's package bbmap cannot be fetched: ${stderr || shortMessage}`, {
      cure: 'Run `apt-get update`, or set BBMAP_JAR to the bbmap.jar of that package.',
    });
  }
  await execa('dpkg-deb', ['--extract', readdirSync(cwd)[0], '.'], { cwd });
  return jar;
}

export async function unpack() {
  const jar = resolve(process.env.BBMAP_JAR || (await debianJar()));
  const cure = "Set BBMAP_JAR to the bbmap.jar of Debian's package, or unset it.";
  if (!existsSync(jar)) throw new UserError('there is no such file', { file: jar, cure });
  const extract = async (cwd, entries) => {
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    await execa('jar', ['--extract', '--file', jar, ...entries], { cwd });
    const missing = entries.find((entry) => !existsSync(join(cwd, entry)));
    if (missing) throw new UserError(`this jar holds no ${missing}`, { file: jar, cure });
  };
  await extract(
    PROGRAM,
    CLASSES.map((name) => `${name.replace('.', '/')}.class`),
  );
  copyFileSync(jar, join(PROGRAM, 'bbmap.jar'));

  const genomes = join(TARGET, 'genomes');
  await extract(genomes, ['lambda.fa.gz', 'Covid19_ref.fa']);
  writeFileSync(join(genomes, 'lambda.fa'), gunzipSync(readFileSync(join(genomes, 'lambda.fa.gz'))));
  copyFileSync(join(genomes, 'Covid19_ref.fa'), join(genomes, 'sars-cov-2.fa'));
}

if (process.argv[1] === import.meta.filename) await unpack();
