// The two engines: PIT's own mutants of bytecode, and classic ones of the source.
import { keyMaker } from '../../importers/report.js';
import { count } from '../../importers/wording.js';
import type { Mutant } from '../../model/campaign.js';
import type { SourceText } from '../runner.js';
import { namePitMutations } from '../../importers/formats/pit-mutants.js';
import type { SubjectClass } from './modules.js';
import type { Site } from './reach.js';
import type { ClassicMutation, MutantCode, Rejected, Tools } from './tools.js';

export interface JavaMutant extends Mutant {
  site: Site;
  /** Made only for a mutant that some relation may reach. */
  code(): Promise<MutantCode | Rejected>;
}

export async function pitMutants(tools: Tools, subject: SubjectClass[]): Promise<JavaMutant[]> {
  const classpath = [...new Set([...subject.map(({ root }) => root), ...subject.flatMap((type) => type.classpath)])];
  const files = new Map(subject.map(({ name, file }) => [name, file]));
  const mutations = await tools.ask('pitMutations', { classpath, classes: [...files.keys()] });
  return namePitMutations(mutations).map(([mutant, { className, line, number }]) => ({
    ...mutant,
    site: { files: [files.get(className)!], lines: [line, line] },
    code: () => tools.ask('pitCode', { number }),
  }));
}

/** Lines and columns count from 1. */
function positionsIn(text: string): (offset: number) => [line: number, column: number] {
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  return (offset) => {
    const line = starts.findLastIndex((start) => start <= offset);
    return [line + 1, offset - starts[line] + 1];
  };
}

/** Keeps the text around it from running into it, as in `return-x` or `a-1`, and the later lines where they were. */
function spliced(original: string, replacement: string): string {
  const breaks = (code: string): number => code.split(/\r\n?|\n/).length;
  return ` ${replacement || '{}'} ${'\n'.repeat(Math.max(0, breaks(original) - breaks(replacement)))}`;
}

const compare = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);

function mutantsOfFile(tools: Tools, file: string, text: string, mutations: ClassicMutation[]): JavaMutant[] {
  const positionOf = positionsIn(text);
  const keyOf = keyMaker();
  const bare = (code: string): string => code.replace(/\s+/g, ' ');
  mutations.sort(
    (a, b) => a.start - b.start || b.end - a.end || compare(a.operator + a.replacement, b.operator + b.replacement),
  );
  return mutations.map(({ className, method, signature, operator, start, end, replacement, lines }) => {
    const original = text.slice(start, end);
    const [[line, column], [endLine, endColumn]] = [positionOf(start), positionOf(end)];
    return {
      key: keyOf('classic', className, signature, operator, bare(original), bare(replacement)),
      ...{ file, className, method, line, column, endLine, endColumn, operator, original, replacement },
      site: { files: [file], lines },
      code: () => tools.ask('classicCode', { file, start, end, text: spliced(original, replacement) }),
    };
  });
}

export async function classicMutants(
  tools: Tools,
  subject: SubjectClass[],
  sources: Map<string, SourceText>,
  warn: (message: string) => void,
): Promise<JavaMutant[]> {
  const names = new Set(subject.map(({ name }) => name));
  const refused: string[] = [];
  const byFile = [...new Map(subject.map((type) => [type.file, type]))].filter(([file]) => sources.has(file));
  const mutants: JavaMutant[][] = [];
  for (const [file, { name, classpath }] of byFile) {
    const { text } = sources.get(file)!;
    const found = await tools.ask('classicMutations', { classpath, file, className: name, text });
    if ('rejected' in found) refused.push(`${file} (${found.rejected})`);
    else
      mutants.push(mutantsOfFile(tools, file, text, found.mutations).filter(({ className }) => names.has(className!)));
  }
  if (refused.length > 0) {
    const examples = refused.slice(0, 3).join('; ');
    warn(
      `The classic engine leaves out ${count(refused.length, 'file')} from which javac alone does not make the built classes: ${examples}.`,
    );
  }
  return mutants.flat();
}
