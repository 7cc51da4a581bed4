// Gathers the rows of a long table by mutant, as they stream by.
import { UserError } from '../../../model/user-error.js';
import { isTotal, type Row } from '../../input/csv.js';
import { LIMITS, pastLimit } from '../../input/limits.js';
import { detached } from '../../input/text.js';
import { factOf } from './facts.js';
import { isBlank } from './grid.js';
import type { LongLayout } from './long-layout.js';
import { markOf, usualOutcome, type Tally } from './marks.js';
import { isBareTotal } from './totals.js';

/** A mutant or a relation. Its owner, such as its class, tells it from others of its name. */
export interface Named {
  name: string;
  owner: string;
}

/** The rows of one mutant. What a mark means is known only when all rows are read. */
export interface MutantRows extends Named {
  first: string[];
  relations: number[];
  marks: string[];
  lines: number[];
  inputs: string[];
}

export interface LongRows {
  mutants: MutantRows[];
  relations: (Named & { line: number })[];
  tally: Tally;
  /** The columns that describe a mutant. */
  facts: number[];
}

/** Returns a function that gives a row's mutant, relation and mark, or nothing for a blank, a total or a last note. */
function rowReader(file: string, header: Row, layout: LongLayout): (row: Row) => string[] | undefined {
  const columns = [layout.mutant, layout.relation, layout.outcome];
  let note: Row | undefined;
  let above: string[] = [];
  return (row) => {
    const { cells } = row;
    if (columns.every((column) => cells[column] === header.cells[column])) return undefined;
    if (layout.merged.length > 0 && (cells[layout.mutant] || cells[layout.relation])) {
      for (const column of layout.merged) cells[column] ||= above[column];
      above = cells;
    }
    const [key = '', relation = '', word] = columns.map((column) => (cells[column] as string | undefined)?.normalize());
    const isWhole = key !== '' && relation !== '' && word !== undefined;
    if (!isWhole || (word !== '' && usualOutcome(word) === undefined)) {
      if (isBlank(row) || (isWhole ? isBareTotal : isTotal)(cells.find(Boolean)!)) return undefined;
      if (cells.filter(Boolean).length === 1 && / |^```/.test(cells[0])) return void (note ??= row);
      if (!isWhole) note = row;
    }
    if (!note) return [key, relation, word!];
    throw new UserError('this row lacks a mutant, a relation or an outcome: the table is truncated or damaged', {
      file,
      line: note.line,
      cure: 'Complete or remove the row.',
    });
  };
}

export async function gatherRows(
  file: string,
  header: Row,
  body: AsyncIterable<Row[]>,
  layout: LongLayout,
): Promise<LongRows> {
  const read = rowReader(file, header, layout);
  const mutants = new Map<string, MutantRows>();
  const positions = new Map<string, number>();
  const relations: LongRows['relations'] = [];
  const marks = new Map<string, string>();
  const tally: Tally = new Map();
  const ownerIn = (cells: string[], columns: number[]): string =>
    columns.length === 0 ? '' : columns.map((column) => cells[column]).join(' ');
  const keyOf = (owner: string, name: string): string => (owner ? `${owner}\0${name}` : name);
  // A column that differs between the rows of one mutant describes something else, such as the test.
  let facts = header.cells.flatMap((name, column) => (factOf(name) ? column : []));
  for await (const batch of body) {
    for (const row of batch) {
      const [name, relation, word] = read(row) ?? [];
      if (name === undefined) continue;
      const { cells, line } = row;
      if (name.length > LIMITS.name) throw pastLimit('name', file, line);
      const [owner, testOwner] = [ownerIn(cells, layout.mutantOwners), ownerIn(cells, layout.relationOwners)];
      const [key, test] = [keyOf(owner, name), keyOf(testOwner, relation)];
      if (!mutants.has(key))
        mutants.set(key, { name, owner, first: cells, relations: [], marks: [], lines: [], inputs: [] });
      if (!positions.has(test))
        positions.set(test, relations.push({ name: detached(relation), owner: testOwner, line }) - 1);
      if (!marks.has(word)) marks.set(word, markOf(word));
      const [rows, mark] = [mutants.get(key)!, marks.get(word)!];
      tally.set(mark, (tally.get(mark) ?? 0) + 1);
      rows.relations.push(positions.get(test)!);
      rows.marks.push(mark);
      rows.lines.push(line);
      if (layout.inputs.length > 0) rows.inputs.push(layout.inputs.map((column) => cells[column]).join('\0'));
      if (facts.length > 0)
        facts = facts.filter((column) => !cells[column] || cells[column] === (rows.first[column] ||= cells[column]));
    }
  }
  return { mutants: [...mutants.values()], relations, tally, facts };
}
