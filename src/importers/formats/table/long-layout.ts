// Finds the columns of a table that has a row a cell.
import { isKill } from '../../../model/outcome.js';
import { UserError } from '../../../model/user-error.js';
import { plainName, type Row } from '../../input/csv.js';
import { listed, quoted } from '../../wording.js';
import { ambiguousMarks, isCount, isYesOrNo, markOf, markTest, usualOutcome } from './marks.js';
import { factOf, idColumns, inputColumns, isIndexHead, isMeasure, mutantColumns, relationColumns } from './names.js';
import type { TableOptions } from './options.js';

export interface LongLayout {
  mutant: number;
  relation: number;
  outcome: number;
  /** The columns that tell apart several rows of one cell. */
  inputs: number[];
  takesCounts: boolean;
  yesHolds: boolean;
  /** The relations to keep. */
  only?: string[];
}

const PREFIX = '^(is|was|num|n|mr|test|relation|mutant)?';
const COUNTS = new RegExp(`${PREFIX}(violations|failures|kills|violationcount|killcount)$`);
const PASSES = new RegExp(`${PREFIX}(pass(ed|es)?|holds|held|satisfied|survived|alive|ok|success)$`);
const OUTCOMES = new RegExp(
  `${PREFIX}(outcome|result|verdict|status|kill(ed)?|violat(ed|ion)|detected|caught|fail(ed)?)$`,
);

/** Of several columns that could be the outcome, the first, unless they disagree on a kill. */
function chooseOutcome(file: string, header: Row, sample: Row[], candidates: number[]): number {
  const killsIn = (column: number): string =>
    sample
      .map(({ cells }) => {
        const mark = markOf(cells[column] ?? '');
        const isTurned = isYesOrNo(mark) && PASSES.test(plainName(header.cells[column]));
        return (isCount(mark) || isKill(usualOutcome(mark) ?? 'held')) !== isTurned;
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

/** Nothing for a wide table. `sample` holds its first rows. */
export function longLayout(file: string, header: Row, sample: Row[], options: TableOptions): LongLayout | undefined {
  const heads = header.cells;
  const plain = heads.map(plainName);
  const rows = sample.filter(({ cells }) => cells.filter(Boolean).length > 1 && cells.join() !== heads.join());
  const marksIn = (column: number): string[] => rows.map(({ cells }) => markOf(cells[column] ?? '')).filter(Boolean);
  const isMark = markTest(options.killMarks);
  const holdsMarks = (column: number): boolean =>
    marksIn(column).filter((mark) => isMark(mark) || (COUNTS.test(plain[column]) && isCount(mark))).length >
    marksIn(column).length / 2;
  const [mutant] = [...mutantColumns(heads), ...idColumns(heads)];
  const [relation] = relationColumns(heads);
  if (mutant === undefined || relation === undefined) return undefined;

  const inputs = inputColumns(heads).filter((column) => column !== relation);
  const others = heads.flatMap((name, column) =>
    [mutant, relation, ...inputs].includes(column) || factOf(name) ? [] : column,
  );
  const named = others.filter((column) => [OUTCOMES, PASSES, COUNTS].some((head) => head.test(plain[column])));
  const marked = others.filter(
    (column) => holdsMarks(column) && !isIndexHead(heads[column]) && !isMeasure(heads[column]),
  );
  // A relation of a wide table may be named "test", and a row of one may name the test that it was run with.
  if (named.length === 0 && (holdsMarks(relation) || marked.length > 1 || mutantColumns(heads).length === 0))
    return undefined;
  if (marked.length > 1 && mutantColumns(heads).length === 0 && !marked.every((column) => named.includes(column)))
    return undefined;
  const chosen = [...named, ...marked].find((column) => options.columns?.includes(heads[column]));
  const candidates = [named.filter(holdsMarks), named, marked].find(({ length }) => length > 0);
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
  return {
    mutant,
    relation,
    outcome,
    inputs,
    takesCounts: COUNTS.test(plain[outcome]),
    yesHolds: PASSES.test(plain[outcome]),
    only: only?.length ? only : undefined,
  };
}
