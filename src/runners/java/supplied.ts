// Makes the mutants that PIT, Major or µJava exported ready to run.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { count, listed } from '../../importers/wording.js';
import { UserError } from '../../model/user-error.js';
import type { RunnerOptions, SourceText } from '../runner.js';
import { readJavaExport, type ExportedFile, type ExportedMutant, type JavaExport } from '../supplied/java-exports.js';
import type { JavaMutant } from './engines.js';
import type { SubjectClass, Toolchain } from './modules.js';
import type { Site } from './reach.js';
import type { Classes } from './tools.js';

export async function readSupplied(
  path: string,
  { onWarning = () => {}, onNote = () => {} }: RunnerOptions,
): Promise<JavaExport> {
  const found = await readJavaExport(path, { warn: onWarning, inform: onNote });
  if (found?.mutants.length) return found;
  throw new UserError('there are no mutants of PIT, Major or µJava here', {
    file: path,
    cure: "Name PIT's folder `export`, the folder of Major's mutants.log and `mutants`, or µJava's folder `result`.",
  });
}

const classOf = (name: string): string => name.replace(/\.(class|java)$/, '').replaceAll('/', '.');

/** The classes that the mutants change, as patterns for --classes. */
export const mutatedClasses = ({ mutants }: JavaExport): string[] => [
  ...new Set(mutants.flatMap(({ files }) => files.map(([name]) => classOf(name).replace(/(?<=[^.])\$.*/, '')))),
];

/** A key comes from a log, and stays the same when the files beside it are made anew. */
export function contentOf({ mutants }: JavaExport): string {
  const hash = createHash('sha256');
  for (const { key, files } of mutants) for (const [, path] of files) hash.update(key).update(readFileSync(path));
  return hash.digest('hex');
}

const classesAmong = (files: ExportedFile[] = []): Classes =>
  Object.fromEntries(
    files
      .filter(([name]) => name.endsWith('.class'))
      .map(([name, path]) => [classOf(name), readFileSync(path, 'base64')]),
  );

export function suppliedMutants(
  { project, tools, file: projectFile }: Toolchain,
  { engine, mutants }: JavaExport,
  subject: SubjectClass[],
  sources: Map<string, SourceText>,
  warn: (message: string) => void,
): JavaMutant[] {
  const byName = new Map(subject.map((type) => [type.name, type]));
  const byFile = new Map(subject.map((type) => [type.file, type]));
  const typeOf = ([name]: ExportedFile): SubjectClass | undefined => byFile.get(name) ?? byName.get(classOf(name));

  /** Only PIT's lines are those of the bytecode, and a constructor also holds the initialisers of fields. */
  const siteOf = ({ files, method, line }: ExportedMutant): Site => {
    const site = { files: [...new Set(files.flatMap((file) => typeOf(file)?.file ?? []))] };
    const isKnown = subject.some((type) => site.files.includes(type.file) && type.methods.includes(method!));
    if (engine === 'pit' && line) return { ...site, lines: [line, line] };
    return isKnown && !method!.startsWith('<') ? { ...site, method } : site;
  };

  const textOf = async (path: string, { root }: SubjectClass): Promise<string> => {
    const encoding = project.sources.get(root)?.[0]?.encoding ?? 'UTF-8';
    return (await tools.ask('readTexts', { files: [{ root: dirname(path), file: basename(path), encoding }] }))[0]!;
  };

  const codeOf = async (
    { files, originals = [] }: ExportedMutant,
    type: SubjectClass,
  ): ReturnType<JavaMutant['code']> => {
    const classes = classesAmong(files);
    // Where both are there, a class saves compiling, and a source can be compared with an original that is one too.
    const hasSource = (some: ExportedFile[]): boolean => some.some(([name]) => name.endsWith('.java'));
    const usesClasses = !hasSource(files) || (Object.keys(classes).length > 0 && !hasSource(originals));
    const texts = (usesClasses ? [] : files.filter(([name]) => name.endsWith('.java'))).map(async ([file, path]) => {
      const own = originals.find(([name]) => name === file)?.[1];
      const original = own ? await textOf(own, type) : engine === 'major' ? sources.get(file)?.text : undefined;
      return { file, className: type.name, text: await textOf(path, type), original };
    });
    return tools.ask('suppliedCode', {
      classpath: type.classpath,
      classes: usesClasses ? classes : {},
      originals: classesAmong(originals),
      fromBuilt: engine === 'pit',
      sources: await Promise.all(texts),
    });
  };

  const usable = mutants.flatMap((mutant) => {
    const type = mutant.files.map(typeOf).find(Boolean);
    return type ? { ...mutant, site: siteOf(mutant), code: () => codeOf(mutant, type) } : [];
  });
  const classes = listed(
    mutatedClasses({ engine, mutants }).filter((name) => !byName.has(name)),
    3,
  );
  if (usable.length === 0)
    throw new UserError(`the mutants change no class under test, but ${classes}`, {
      file: projectFile,
      cure: 'Use the mutants of this project.',
    });
  if (usable.length < mutants.length)
    warn(`Left out ${count(mutants.length - usable.length, 'mutant')} of classes that are not under test: ${classes}.`);
  return usable;
}
