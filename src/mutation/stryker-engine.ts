// The `stryker` engine: the mutants that stock Stryker makes.
import { Instrumenter } from '@stryker-mutator/instrumenter';
import type { SourceFile, SourceMutant } from '../model/source-mutant.js';
import { messageOf, UserError } from '../model/user-error.js';
import { fromStryker, type StrykerMutant } from './stryker-splice.js';
import { parseFile } from './syntax-tree.js';
import { isTypeScript } from './../model/syntax-plugins.js';

type Parts = ConstructorParameters<typeof Instrumenter>;

const silent = new Proxy({}, { get: () => () => false }) as Parts[0];

type Given = Parameters<Instrumenter['instrument']>;
type Made = Awaited<ReturnType<Instrumenter['instrument']>>['mutants'];

/** With the ids that Stryker gives them when it instruments these files in this order. */
export async function instrumentAsStryker(
  files: Given[0],
  options: Omit<Given[1], 'ignorers'>,
  createParser?: Parts[1],
): Promise<Made> {
  // The instrumented code is never run, so it is not printed.
  return (await new Instrumenter(silent, createParser, () => '').instrument(files, { ...options, ignorers: [] }))
    .mutants;
}

async function instrument({ file, text }: SourceFile, createParser?: Parts[1]): Promise<StrykerMutant[]> {
  const files = [{ name: file, content: text, mutate: true }];
  const mutants = await instrumentAsStryker(files, { plugins: null, excludedMutations: [] }, createParser);
  return mutants.filter(({ status }) => status !== 'Ignored');
}

async function mutantsOf(source: SourceFile): Promise<StrykerMutant[]> {
  try {
    return await instrument(source);
  } catch {
    // Stryker parses every file as a module, under the project's Babel settings. Sloppy CommonJS needs our parser.
    const { file, text } = source;
    const format = isTypeScript(file) ? 'ts' : 'js';
    const parsed = { originFileName: file, rawContent: text, format, root: parseFile(source) };
    return instrument(source, (() => async () => parsed) as unknown as Parts[1]).catch((error: unknown) => {
      throw new UserError(`Stryker cannot mutate this file: ${messageOf(error).split('\n')[0]}`, {
        file,
        cure: "Put `// Stryker disable next-line all` above that line, or leave the file out of the suite's `mutate`.",
      });
    });
  }
}

/** Stock Stryker's mutants of the files, without those that `// Stryker disable` comments turn off. */
export async function strykerMutants(files: readonly SourceFile[]): Promise<SourceMutant[]> {
  const byFile: SourceMutant[][] = [];
  for (const file of files) byFile.push(fromStryker(file, await mutantsOf(file)));
  return byFile.flat();
}
