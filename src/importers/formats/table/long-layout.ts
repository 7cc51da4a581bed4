// Finds the columns of a table that has a row a cell.
import { UserError } from '../../../model/user-error.js';
import { plainName, type Row } from '../../input/csv.js';
import { listed, quoted } from '../../wording.js';
import { factOf, isOwnerHead, isProgramHead } from './facts.js';
import { allDiffer, filledDown } from './grid.js';
import { ambiguousMarks } from './legend.js';
import { isAmount, isUsualKill, isYesOrNo, markOf, markTest, usualOutcome } from './marks.js';
import { idColumns, inputColumns, isIndexHead, looksLikeMutant, looksLikeRelation, most } from './names.js';
import { mutantColumns, relationColumns } from './names.js';
import type { TableOptions } from './options.js';
import { isMeasure, summarySign } from './summary-names.js';

export interface LongLayout {
  mutant: number;
  relation: number;
  outcome: number;
  /** The columns that tell apart several rows of one cell. */
  inputs: number[];
  /** The columns that tell apart mutants of one name, and relations of one name. */
  mutantOwners: number[];
  relationOwners: number[];
  /** The columns in which a blank stands for the cell above. */
  merged: number[];
  takesCounts: boolean;
  /** Whether the head of the outcomes names the kill, so that a blank may be a survival. */
  marksKills: boolean;
  yesHolds: boolean;
  /** Whether it is written as `morphrank export` writes it, so that every name in it counts. */
  isExport: boolean;
  /** The relations to keep. */
  only?: string[];
}

const headed = (words: string): RegExp => new RegExp(`^(is|was|num|n|mr|test|tests|relation|mutant)?(${words})$`);
const COUNTS = headed('violations|failures|kills|(violation|kill|fail|failure)(count|rate)|failed|violated');
const KILLS = headed('kill(ed)?|violat(ed|ion)|detected|caught|fail(ed)?');
const PASSES = headed('pass(ed|es)?|holds|held|satisfied|survived|alive|ok|success');
const OUTCOMES = headed('outcome|result|verdict|status');

/** Of several columns that could be the outcome, the first, unless they disagree on a kill. */
function chooseOutcome(file: string, header: Row, sample: Row[], candidates: number[]): number {
  const killsIn = (column: number): string =>
    sample
      .map(({ cells }) => {
        const mark = markOf(cells[column] ?? '');
        const isTurned = isYesOrNo(mark) && PASSES.test(plainName(header.cells[column]));
        return (isAmount(mark) || isUsualKill(mark)) !== isTurned;
      })
      .join();
  const own = candidates.find((column) => plainName(header.cells[column]) === 'outcome');
  if (own !== undefined || new Set(candidates.map(killsIn)).size === 1) return own ?? candidates[0];
  const names = listed(candidates.map((column) => header.cells[column]));
  throw new UserError(`several columns could hold the outcome, and they disagree: ${names}`, {
    file,
    line: header.line,
    cure: 'Name the right one with --columns.',
  });
}

/** The columns of mutants and of relations. Where a head names only one, the other is the text that it is paired with. */
function nameColumns(heads: string[], rows: Row[], holdsMarks: (column: number) => boolean): (number | undefined)[] {
  const [mutant] = [...mutantColumns(heads), ...idColumns(heads)];
  const [relation] = relationColumns(heads);
  const known = mutant ?? relation;
  if (known === undefined || (mutant !== undefined && relation !== undefined)) return [mutant, relation];
  const names = filledDown(rows, known);
  if (allDiffer(names)) return [mutant, relation];
  const partners = heads.flatMap((head, column) => {
    const cells = filledDown(rows, column);
    if (holdsMarks(column) || allDiffer(cells) || !allDiffer(cells.map((cell, row) => `${cell}\0${names[row]}`)))
      return [];
    if (most(cells, known === mutant ? looksLikeRelation : looksLikeMutant)) return column;
    const isOther = isOwnerHead(head) || factOf(head) || summarySign(head) || inputColumns([head]).length > 0;
    return known === mutant && !isOther && most(cells, (cell) => /\p{L}/u.test(cell)) ? column : [];
  });
  const partner = partners.length === 1 ? partners[0] : undefined;
  return [mutant ?? partner, relation ?? partner];
}

/** Nothing for a wide table. `sample` holds its first rows. */
export function longLayout(file: string, header: Row, sample: Row[], options: TableOptions): LongLayout | undefined {
  const heads = header.cells;
  const plain = heads.map(plainName);
  const rows = sample.filter(({ cells }) => cells.filter(Boolean).length > 1 && cells.join() !== heads.join());
  const cellsIn = (column: number): string[] => rows.map(({ cells }) => cells[column] ?? '').filter(Boolean);
  const marksIn = (column: number): string[] => cellsIn(column).map(markOf);
  const isMark = markTest(options.killMarks);
  const mayCount = (column: number): boolean =>
    COUNTS.test(plain[column]) || options.columns?.includes(heads[column]) === true;
  const holdsMarks = (column: number): boolean =>
    most(marksIn(column), (mark) => isMark(mark) || (mayCount(column) && isAmount(mark)));
  const [mutant, relation] = nameColumns(heads, rows, holdsMarks);
  if (mutant === undefined || relation === undefined) return undefined;

  const inputs = inputColumns(heads).filter((column) => column !== relation);
  const others = heads.flatMap((name, column) =>
    [mutant, relation, ...inputs].includes(column) || factOf(name) ? [] : column,
  );
  const named = others.filter((column) => [OUTCOMES, KILLS, PASSES, COUNTS].some((head) => head.test(plain[column])));
  const marked = others.filter(
    (column) => holdsMarks(column) && !isIndexHead(heads[column]) && !isMeasure(heads[column]),
  );
  const unnamed = marked.filter((column) => !named.includes(column) && !summarySign(heads[column]));
  const isSure = mutantColumns(heads).length > 0;
  // A relation of a wide table may be named "test", and a row of one may name its first killer.
  if (named.length === 0 && (holdsMarks(relation) || marked.length > 1 || !isSure)) return undefined;
  if (marked.length > 1 && !isSure && !marked.every((column) => named.includes(column))) return undefined;
  if (unnamed.length > 1 && rows.length > 1 && allDiffer(filledDown(rows, mutant))) return undefined;
  if (
    named.length === 0 &&
    relationColumns(heads).length === 0 &&
    marked.some((column) => looksLikeRelation(heads[column]))
  )
    return undefined;

  const chosen = [...named, ...marked].find((column) => options.columns?.includes(heads[column]));
  const isVerdicts = (column: number): boolean =>
    holdsMarks(column) && !(PASSES.test(plain[column]) && marksIn(column).some(isAmount));
  const candidates = [named.filter(isVerdicts), named, marked].find(({ length }) => length > 0);
  if (!candidates) {
    throw new UserError('the table pairs mutants with relations, and no column holds an outcome', {
      file,
      line: header.line,
      cure: 'Add a column "outcome", and rows for the pairs that are no kills; or name your marks with --kill-marks.',
    });
  }
  const outcome = chosen ?? chooseOutcome(file, header, rows, candidates);
  if (!named.includes(outcome) && !options.killMarks && marksIn(outcome).some(isYesOrNo)) {
    throw ambiguousMarks(`the head ${quoted(heads[outcome])} does not say which of its marks is a kill`, file);
  }
  const only = options.columns?.filter((name) => chosen === undefined || name !== heads[chosen]);
  // After the mutant, a class or a method may be the test's.
  const mutantOwners = heads.flatMap((head, column) =>
    isProgramHead(head) || (column < mutant && isOwnerHead(head)) ? column : [],
  );
  const isMerged = (column: number): boolean =>
    2 * cellsIn(column).length <= rows.length && !allDiffer(filledDown(rows, column === mutant ? relation : mutant));
  return {
    mutant,
    relation,
    outcome,
    inputs,
    mutantOwners,
    relationOwners: others.filter((column) => /^test(class|file|suite)(name)?$/.test(plain[column])),
    merged: [mutant, relation, ...mutantOwners].filter(isMerged),
    takesCounts: mayCount(outcome) && !PASSES.test(plain[outcome]),
    marksKills: KILLS.test(plain[outcome]) || COUNTS.test(plain[outcome]),
    yesHolds: PASSES.test(plain[outcome]),
    isExport:
      heads.join() === 'mutant,relation,outcome' && cellsIn(outcome).every((cell) => usualOutcome(cell) === cell),
    only: only?.length ? only : undefined,
  };
}
